"""Recording the warnings and hypotheses that this process produces, to find those with no Spanish."""

from contextlib import contextmanager

import pytest
from padron.pipeline.components.forecast_context import Context as ForecastContext
from padron.pipeline.components.projection_context import Context
from padron.pipeline.outputs.language.catalogue import catalogue
from padron.pipeline.running.findings import Finding

ADVICE = "These texts need an entry in pipeline/outputs/language/messages.es.toml."


@contextmanager
def recording():
    """Yields a set that gains the table and the text of each."""
    produced, make_finding = set(), Finding.__init__

    def recorded_finding(self, *arguments, **named):
        make_finding(self, *arguments, **named)
        if self.severity == "warning":
            produced.add(("warning", self.message))

    def recorded(note):
        def recorded_note(self, setting, description, *arguments, **named):
            note(self, setting, description, *arguments, **named)
            produced.add(("hypothesis", description))

        return recorded_note

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Finding, "__init__", recorded_finding)
        for context in (Context, ForecastContext):
            patch.setattr(context, "note", recorded(context.note))
        yield produced


def among(messages):
    return sorted((table, text) for table, text in messages if catalogue("es").translate(table, text).language != "es")
