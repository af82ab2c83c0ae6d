from importlib import import_module
from pathlib import Path


def load_models(app: str) -> None:
    """Django looks in an app's models.py alone, and each subject keeps its own."""
    root = Path(import_module(app).__path__[0])
    for found in sorted(root.glob("*/**/models.py")):
        import_module(".".join((app, *found.relative_to(root).with_suffix("").parts)))
