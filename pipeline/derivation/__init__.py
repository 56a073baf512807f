"""Tables that no one file gives, derived from several: migration from its margins, and births from published rates."""
