"""What every part of the venue stands on."""
