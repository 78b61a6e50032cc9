"""Write Grafana's dashboard and the console page's list of panels from panels.toml."""

import json
import tomllib
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
COLUMNS, WIDTH, HEIGHT = 3, 8, 7  # in Grafana's grid


def questions() -> list[dict[str, Any]]:
    return list(tomllib.loads((HERE / "panels.toml").read_text(encoding="utf-8"))["question"])


def rendered() -> dict[Path, str]:
    return {
        HERE / "grafana/dashboards/lexkin.json": json.dumps(_grafana(), indent=1) + "\n",
        HERE / "prometheus/consoles/panels.json": json.dumps(questions(), indent=1) + "\n",
    }


def _grafana() -> dict[str, Any]:
    panels: list[dict[str, Any]] = []
    top = 0
    for question in questions():
        place = {"x": 0, "y": top, "w": COLUMNS * WIDTH, "h": 1}
        panels.append(
            {"id": len(panels) + 1, "type": "row", "title": question["title"], "gridPos": place}
        )
        for index, panel in enumerate(question["panel"]):
            row, column = divmod(index, COLUMNS)
            legend = f"{{{{{panel['by']}}}}}" if panel["by"] else "all"
            panels.append(
                {
                    "id": len(panels) + 1,
                    "type": "timeseries",
                    "title": panel["title"],
                    "description": question["advice"],
                    "datasource": {"type": "prometheus", "uid": "prometheus"},
                    "gridPos": {
                        "x": column * WIDTH,
                        "y": top + 1 + row * HEIGHT,
                        "w": WIDTH,
                        "h": HEIGHT,
                    },
                    "fieldConfig": {"defaults": {"unit": panel["unit"]}, "overrides": []},
                    "targets": [{"refId": "A", "expr": panel["query"], "legendFormat": legend}],
                }
            )
        top = panels[-1]["gridPos"]["y"] + HEIGHT
    period = {"from": "now-30m", "to": "now"}
    return {
        "uid": "lexkin",
        "title": "lexkin",
        "schemaVersion": 39,
        "refresh": "10s",
        "time": period,
        "panels": panels,
    }


if __name__ == "__main__":
    for path, content in rendered().items():
        path.write_text(content, encoding="utf-8")
