"""P6's resources and roles, and the hours that are assigned to them."""

from collections import Counter, defaultdict

from frccp_fast.files.schedules.fields import Record, instant, number, text
from frccp_fast.files.schedules.primavera.tables import Tables
from frccp_fast.files.schedules.source import Activity, Schedule, Trade
from frccp_fast.files.schedules.working_time import DAY, WorkingTime
from frccp_fast.support.errors import blamed_on

_MATERIAL, _EQUIPMENT = "RT_Mat", "RT_Equip"
_OWN_HOURS = {"work": "Unassigned", "equip": "Unassigned equipment"}


def read_hours(
    tables: Tables,
    schedule: Schedule,
    times: dict[str, WorkingTime],
    activities: dict[str, Activity],
) -> None:
    resources = _trades(tables, "rsrc", schedule, times)
    roles = _trades(tables, "role", schedule, times)
    types = {text(row, "rsrc_id"): text(row, "rsrc_type") for row in tables["RSRC"]}
    assigned: Counter[tuple[str, str]] = Counter()
    for row in tables["TASKRSRC"]:
        task, resource = text(row, "task_id"), text(row, "rsrc_id")
        kind = types.get(resource) or text(row, "rsrc_type")
        assigned[task, "equip" if kind == _EQUIPMENT else "work"] += kind != _MATERIAL
        activity = activities.get(task)
        if kind == _MATERIAL:
            name = activity.name if activity else task
            schedule.ledger.remark("Materials and costs, which are not hours, left out on", name)
            continue
        with blamed_on(f"an assignment of activity {activity.name if activity else task!r}"):
            done = number(row, "act_reg_qty") + number(row, "act_ot_qty")
            left = number(row, "remain_qty", max(0, number(row, "target_qty") - done))
            price = number(row, "cost_per_qty")
        trade = resources.get(resource) or roles.get(text(row, "role_id"))
        if trade and price > 0 and not any(rate for _, rate in trade.rates):
            trade.rates = [(0, price)]
        _book(schedule, activity, trade or schedule.unassigned(), done, left)
    for row in tables["TASK"]:
        task = text(row, "task_id")
        for kind, name in _OWN_HOURS.items():
            if not assigned[task, kind]:
                with blamed_on(f"activity {text(row, 'task_code')!r}"):
                    done, left = number(row, f"act_{kind}_qty"), number(row, f"remain_{kind}_qty")
                if done or left:
                    _book(schedule, activities.get(task), schedule.unassigned(name), done, left)


def _book(
    schedule: Schedule, activity: Activity | None, trade: Trade, done: float, left: float
) -> None:
    if activity is None:
        schedule.ledger.leave_hours("are on baselines or on tasks that the file lacks", done + left)
    else:
        schedule.ledger.leave_hours("are done", done)
        schedule.ledger.leave_hours("are negative", min(left, 0))
        activity.assign(trade, left)


def _trades(
    tables: Tables, prefix: str, schedule: Schedule, times: dict[str, WorkingTime]
) -> dict[str, Trade]:
    dated = defaultdict(list)
    for row in tables["RSRCRATE"] if prefix == "rsrc" else tables["ROLERATE"] + tables["ROLELIMIT"]:
        dated[text(row, f"{prefix}_id")].append(row)
    trades = {}
    for row in tables["RSRC" if prefix == "rsrc" else "ROLES"]:
        key = text(row, f"{prefix}_id")
        name = text(row, f"{prefix}_name") or text(row, f"{prefix}_short_name")
        if text(row, "rsrc_type") != _MATERIAL:
            with blamed_on(f"resource {name!r}"):
                trade = Trade(name, times.get(text(row, "clndr_id"), schedule.time))
                trade.units = _steps(dated[key], "max_qty_per_hr")
                trade.rates = _steps(dated[key], "cost_per_qty")
                if trade.rates and (factor := number(row, "ot_factor")) > 1:
                    trade.overtime_rate = factor * trade.rates[-1][1]
            trades[key] = trade
    schedule.trades += trades.values()
    return trades


def _steps(rows: list[Record], key: str) -> list[tuple[int, float]]:
    """The limits of a day's shifts are averaged. The first value holds before its date too."""
    by_day = defaultdict(list)
    for row in rows:
        if text(row, key):
            by_day[(instant(row, "start_date") or 0) // DAY].append(max(0, number(row, key)))
    has_shifts = key == "max_qty_per_hr" and any(text(row, "shift_period_id") for row in rows)
    steps = [
        (day, sum(values) / len(values) if has_shifts else values[0])
        for day, values in sorted(by_day.items())
    ]
    return [(0, value) for _, value in steps[:1]] + steps[1:]
