"""Reading a stored projection's figures."""


def yearly(store, run, column, view="components_total"):
    return store.frame(
        f"select sum({column}) as amount from results.{view} where run_id = {run.run_id} "
        "group by start_date order by start_date"
    ).amount.tolist()


def indicator(store, run, name, area="T", sex="all"):
    where = f"(run_id, indicator, area, sex) = ({run.run_id}, '{name}', '{area}', '{sex}')"
    return store.frame(f"select value from results.indicators where {where} order by year").value.tolist()


def sources(store, run):
    return dict(store.frame(f"select setting, source from results.hypotheses where run_id = {run.run_id}").to_numpy())
