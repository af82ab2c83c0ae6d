"""Every measure and detector, by the name under which its failure is reported."""

from surveillance.detectors import study as detectors
from surveillance.flow import checkpoints
from surveillance.flow.study import Study
from surveillance.makers import study as makers
from surveillance.ratios import study as ratios

STUDIES: dict[str, Study] = {
    "checkpoints": checkpoints.study,
    "detectors": detectors.study,
    "makers": makers.study,
    "ratios": ratios.study,
}
