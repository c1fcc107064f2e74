"""Rewrite openapi/openapi.json from the code: python -m scripts.write_openapi"""

import json
from pathlib import Path

from app.main import create_app

TARGET = Path(__file__).parents[1] / "openapi" / "openapi.json"

if __name__ == "__main__":
    text = json.dumps(create_app().openapi(), indent=1, ensure_ascii=False)
    TARGET.write_text(text + "\n", encoding="utf-8")
