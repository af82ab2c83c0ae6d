from exchange.errors import Refused


class CannotCalculate(Refused):
    """The bond's terms give no answer to the question."""

    code = "cannot-calculate"
