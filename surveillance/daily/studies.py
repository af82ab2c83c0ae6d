"""Every measure and detector, by the name under which its failure is reported."""

from surveillance.detectors import study as detectors
from surveillance.flow import checkpoints
from surveillance.flow.study import Study

STUDIES: dict[str, Study] = {
    "checkpoints": checkpoints.study,
    "detectors": detectors.study,
}
