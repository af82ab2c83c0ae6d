"""Every measure and detector, by the name under which its failure is reported."""

from surveillance.flow.study import Study

STUDIES: dict[str, Study] = {}
