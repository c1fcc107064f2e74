import pytest


@pytest.fixture(scope="session")
def send(client):
    def post(route, file, **options):
        content = file.encode() if isinstance(file, str) else file
        return client.post(f"/v1/files/{route}", content=content, params=options)

    return post


@pytest.fixture(scope="session")
def read(send):
    """Send a file that must be read, and give the answer."""

    def post(route, file, **options):
        response = send(route, file, **options)
        assert response.status_code == 200, response.text
        return response.json()

    return post


@pytest.fixture(scope="session")
def sample_of(read):
    """The sample of a file that holds one lot."""

    def post(file, **options):
        (lot,) = read("life-data", file, **options)["request"]["lots"]
        return lot["sample"]

    return post


@pytest.fixture(scope="session")
def problem_of(send):
    """Send a file that must be refused with this code, and give the problem document."""

    def post(route, file, code, **options):
        response = send(route, file, **options)
        assert response.json().get("code") == code, response.text
        return response.json()

    return post
