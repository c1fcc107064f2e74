"""Thermal endurance of insulating materials, by IEC 60216-3. See docs/thermal.md."""
