"""The small territory with awkward names, and with runs of every status."""

from padron import pipeline

SCRIPT, FORMULA = "<script>document.title='run'</script>", "=1+1"
NAMES = {"A": SCRIPT, "B": FORMULA, "C": 'O\'Brien; "Ñ"', "N": "{=2+2}", "S": "<r>rich</r>"}
LAST_YEAR, SUPERSEDED, THIRD, SECOND, CENTRAL, STILL, DRAFT = 1, 3, 4, 5, 6, 7, 8


def make_releases(store):
    """2011Q4 to 2012Q3 published, the second quarter twice; a projection with two scenarios; and a draft of 2012Q4."""
    for quarter in ("2011Q4", "2012Q1", "2012Q2", "2012Q3"):
        pipeline.publish(store.estimate(quarter).run_id, db=store.path)
    pipeline.publish(store.estimate("2012Q2", as_of="2012-07-31").run_id, revise=SCRIPT, db=store.path)
    settings = {"years": 4, "regional_years": 2, "scenarios.still.fertility.model": "zero"}
    for run in pipeline.project_scenarios("ine-2013", base_year=2012, settings=settings, db=store.path):
        pipeline.publish(run.run_id, db=store.path)
    store.estimate("2012Q4", settings={"register.max_coefficient": 4, "checks.tfr_range": [3, 4]})
    return store
