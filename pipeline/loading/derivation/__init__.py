"""Tables that no one file gives, derived from several: migration from margins, births from rates, and birthplaces."""
