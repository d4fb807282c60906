"""Which columns become tracks, and in what form: from the names, then the values, then the user's choices."""

from typing import NamedTuple, NoReturn

import numpy as np

from rotascope.core.conventions import CONVENTIONS
from rotascope.formats.forms import FORMS, form_named
from rotascope.formats.presets import PRESETS
from rotascope.formats.recording import names
from rotascope.formats.recording.choices import ImportChoices, NeedsChoice
from rotascope.formats.recording.groups import Group, Kind, find_groups, has_unit_length, is_orthonormal
from rotascope.formats.recording.layout import Layout

GYRO = "gyro"
# Where a body is logged in several ways, the first of these that has values is used.
_PREFERENCE = ("quaternion", "matrix", "rotvec", "angles", "gyro")
_LIKELY_FORMS = {
    3: ("extrinsic-xyz", "intrinsic-zyx", "intrinsic-xyz", "intrinsic-zxy", "unity", "rotvec", GYRO),
    4: ("quat-wxyz", "quat-xyzw"),
    9: ("matrix",),
}
_TURNING_ROLE = {"forward": 0, "back": 0, "left": 1, "right": 1, "up": 2, "down": 2}


class Source(NamedTuple):
    group: Group
    form: str | None
    """None where nothing decides."""
    columns: tuple[int, ...]
    """In the form's order."""
    reason: str
    position: tuple[int, ...] = ()
    order_guessed: bool = False


def choose_sources(layout: Layout, choices: ImportChoices, file_name: str) -> tuple[list[list[Source]], list[str]]:
    """For each track, the sources that could give it, best first; and remarks on the columns that were left out."""
    named = _by_form_name(layout)
    groups = [] if named else find_groups(layout, file_name)
    sources = named or [_by_name(layout, group) for group in groups if group.kind != "position"]
    sources = _with_positions(sources, [group for group in groups if group.kind == "position" and group.measured])
    if not sources and not layout.has_header:
        sources = _by_shape(layout)
    unwanted = [source for source in sources if not source.group.measured]
    sources = [source for source in sources if source.group.measured]
    if choices.columns is not None or choices.form is not None:
        sources = _as_chosen(layout, choices, sources, unwanted)
    else:
        sources.sort(key=lambda source: (source.form == GYRO, bool(source.group.body)))
    if not any(source.form for source in sources):
        _ask(layout, sources, unwanted)
    used = {column for source in sources for column in source.columns}
    notes = [
        f"Columns {layout.listed(tuple(sorted(source.columns)))} are left out: by their names they are targets, "
        "resets, biases or errors (--columns)."
        for source in unwanted
        if used.isdisjoint(source.columns)
    ]
    return _by_body(sources), notes + _part_of_a_quaternion(layout, groups, used)


def _part_of_a_quaternion(layout: Layout, groups: list[Group], used: set[int]) -> list[str]:
    """Without this remark, a lesser record such as a gyro's would stand in for it unnoticed."""
    taken = used.union(*(group.columns for group in groups))
    columns = tuple(
        column
        for column, name in enumerate(layout.names)
        if column not in taken and name.vocabulary & names.QUATERNION and not name.vocabulary & names.NOT_MEASURED
    )
    return [f"Left out: columns {layout.listed(columns)} are only three parts of a quaternion."] * (len(columns) == 3)


def _by_form_name(layout: Layout) -> list[Source]:
    """Columns such as "intrinsic-zxz z1 (deg)", as our own tables have, say exactly what they are."""
    titles = [name.text.partition(" (")[0] for name in layout.names]
    for form in dict.fromkeys(title.partition(" ")[0] for title in titles):
        wanted = [f"{form} {label}" for label in FORMS[form].labels] if form in FORMS else []
        if wanted and set(wanted) <= set(titles):
            columns = tuple(map(titles.index, wanted))
            return [Source(Group(kind_of(form), columns, "numbers"), form, columns, "as their names say")]
    return []


def _by_name(layout: Layout, group: Group) -> Source:
    columns, numbered = group.columns, group.scheme == "numbers"
    if group.kind == "quaternion":
        reason = "a guess that the scalar comes first" if numbered else "by their names"
        return Source(group, "quat-wxyz", columns, reason, order_guessed=numbered)
    if group.kind == "matrix":
        return Source(group, "matrix", columns, "taking their numbers to go row by row; --invert transposes it")
    if group.kind in ("rotvec", "gyro"):
        return Source(group, group.kind, columns, "by their names")
    if numbered and len(group.words) == 1 and group.words <= {"bunge", "aerospace", "fanuc"}:
        return Source(group, min(group.words), columns, "the usual meaning of these names")
    # Betaflight lists roll, pitch and yaw as heading[0] to heading[2].
    if group.scheme == "named" or group.words & {"rpy", "heading"}:
        return Source(group, "intrinsic-zyx", columns[::-1], "the usual meaning of these names")
    if "ypr" in group.words:
        return Source(group, "intrinsic-zyx", columns, "the usual meaning of these names")
    values, unit = layout.sample(*columns), layout.names[columns[0]].angle_unit
    in_radians = unit != "deg" and (np.abs(values) <= 2 * np.pi).all()
    if group.scheme == "letters" and "r" in group.words and in_radians:
        return Source(group, "rotvec", columns, "a guess: in radians, rx, ry and rz usually are one")
    if {"tcp", "pose"} <= group.words and in_radians:
        return Source(group, "rotvec", columns, "a guess that this is a Universal Robots pose")
    # An x beyond 180° is a compass heading or a game engine's angle, not a roll.
    if group.scheme == "letters" and group.words & names.EULER and not (values[:, 0] > 180).any():
        return Source(group, "intrinsic-zyx", columns[::-1], "a guess that x, y and z are roll, pitch and yaw")
    return Source(group, None, columns, "")


def _with_positions(sources: list[Source], positions: list[Group]) -> list[Source]:
    alone = len({source.group.body for source in sources if source.group.measured and source.form != GYRO}) == 1
    evident = [group for group in positions if group.words & names.POSITION or not group.body]

    def position_of(source: Source) -> tuple[int, ...]:
        own = [group for group in positions if group.body == source.group.body] or (evident if alone else [])
        twins = [
            each for each in sources if (each.group.kind, each.group.body) == (source.group.kind, source.group.body)
        ]
        if len(own) == len(twins):
            return own[twins.index(source)].columns
        named = [group for group in own if group.words & names.POSITION] or own
        return named[0].columns if named else ()

    return [source._replace(position=position_of(source)) for source in sources]


def _by_shape(layout: Layout) -> list[Source]:
    """The tables that are known by their width alone, if their values bear that out."""
    width = _filled_width(layout)
    if width == 8 and has_unit_length(layout, (4, 5, 6, 7)):
        reason = (
            "as in a TUM trajectory, which has eight columns: time, position, and a quaternion with its scalar last"
        )
        return [Source(Group("quaternion", (4, 5, 6, 7), "numbers"), "quat-xyzw", (4, 5, 6, 7), reason, (1, 2, 3))]
    for count, shape in ((9, "3×3 matrix"), (12, "3×4 pose, as in KITTI"), (16, "4×4 pose")):
        if width in (count, count + 1):
            rows = np.arange(width - count, width).reshape(-1, 3 if count == 9 else 4)[:3]
            matrix, position = tuple(rows[:, :3].ravel().tolist()), tuple(rows[:, 3:].ravel().tolist())
            if is_orthonormal(layout, matrix):
                reason = f"taking each line for a {shape}, row by row"
                return [Source(Group("matrix", matrix, "numbers"), "matrix", matrix, reason, position)]
    return []


def _as_chosen(layout: Layout, choices: ImportChoices, sources: list[Source], unwanted: list[Source]) -> list[Source]:
    form, first = choices.form, None
    if choices.columns is not None:
        columns = tuple(map(layout.column, choices.columns))
        if len(set(columns)) < len(columns):
            raise ValueError(f"a column is chosen twice in {', '.join(choices.columns)}")
        known = next((each for each in sources + unwanted if set(each.columns) == set(columns)), None)
        if form is None and known and known.form:
            first = known
        elif form is None and len(columns) != 9:
            message = f"nothing says what columns {layout.listed(columns)} hold; give --form"
            raise NeedsChoice(message, layout.labels, _suggestions(layout, [columns]))
        else:
            form = form or "matrix"
            if len(columns) != _count(form):
                raise ValueError(f"{form} takes {_count(form)} columns, not {len(columns)}")
            group = known.group if known else Group(kind_of(form), columns, "numbers")
            first = Source(group, form, columns, "as chosen", known.position if known else ())
        if known not in sources:
            return [first]
        kind = first.group.kind
        sources = [each for each in sources if each is not known]
    else:
        assert form is not None
        fitting = [each.group.kind for each in sources if len(each.columns) == _count(form)]
        fitting = [kind for kind in fitting if (kind == GYRO) == (form == GYRO)]
        if not fitting:
            return [_only_place_for(layout, form, sources)]
        kind = kind_of(form) if kind_of(form) in fitting else fitting[0]
    alike = [_in_form(each, form) if form else each for each in sources if each.group.kind == kind]
    chosen = [first, *alike] if first else alike
    # Other records of a chosen body would be preferred to the choice, except its angles, which are only compared.
    bodies = {each.group.body for each in chosen}
    rest = [each for each in sources if each.group.kind != kind]
    rest = [each for each in rest if each.group.body not in bodies or each.group.kind in ("angles", GYRO)]
    return chosen + sorted(rest, key=lambda each: each.form == GYRO)


def _in_form(source: Source, form: str) -> Source:
    """Match named components to the form's values. Numbered ones are taken as they come."""
    group = source.group
    order: tuple[int, ...] = tuple(range(len(group.columns)))
    if group.kind == "quaternion" and group.scheme == "letters":
        order = (1, 2, 3, 0) if form in ("quat-xyzw", "axis-angle") else order
    elif group.scheme in ("named", "letters") and len(group.columns) == 3:
        preset = PRESETS.get(form)
        convention = CONVENTIONS.get((preset.convention or "") if preset else form)
        if convention and convention.proper:
            return source._replace(form=form, columns=tuple(sorted(group.columns)), reason="as chosen")
        if convention:
            order = tuple(convention.axes[preset.applied.index(at) if preset else at] for at in range(3))
            if preset and preset.body_axes and group.scheme == "named":
                order = tuple(_TURNING_ROLE[preset.body_axes[axis]] for axis in order)
    return Source(group, form, tuple(group.columns[at] for at in order), "as chosen", source.position)


def _only_place_for(layout: Layout, form: str, sources: list[Source]) -> Source:
    places = _places(layout, _count(form), unit_length=form != "axis-angle")
    if len(places) != 1:
        suggestions = tuple(ImportChoices(form=form, columns=_labels(layout, place)) for place in places)
        message = f"nothing says which {_count(form)} columns hold {form}; give --columns from {layout.summary}"
        raise NeedsChoice(message, layout.labels, suggestions)
    return Source(
        Group(kind_of(form), places[0], "numbers"), form, places[0], "as chosen, in the only columns that fit"
    )


def _places(layout: Layout, count: int, unit_length: bool = True) -> list[tuple[int, ...]]:
    """Runs of columns whose values could be a rotation of `count` numbers."""
    width = min(_filled_width(layout), 64)
    runs = [tuple(range(start, start + count)) for start in range(width - count + 1)]
    if count == 9:
        return [run for run in runs if is_orthonormal(layout, run)]
    if count == 4 and unit_length and width > 4:
        return [run for run in runs if has_unit_length(layout, run)]
    steps = np.diff(layout.sample(0)[:, 0])
    timed = width == count + 1 and np.count_nonzero(steps >= 0) > 0.9 * len(steps)
    return runs[-1:] if width == count or timed else []


def _ask(layout: Layout, undecided: list[Source], unwanted: list[Source]) -> NoReturn:
    if undecided:
        columns = undecided[0].columns
        message = (
            f"nothing says in which convention columns {layout.listed(columns)} are; "
            "give --form, such as extrinsic-xyz, intrinsic-zyx, rotvec or a preset"
        )
        forms = (_in_form(undecided[0], form) for form in _LIKELY_FORMS[3])
        suggestions = tuple(ImportChoices(form=each.form, columns=_labels(layout, each.columns)) for each in forms)
        raise NeedsChoice(message, layout.labels, suggestions)
    quaternions = [place for place in _places(layout, 4) if has_unit_length(layout, place)]
    places = quaternions or _places(layout, 9) or _places(layout, 3)
    suggestions = _suggestions(layout, places)
    suggestions += tuple(ImportChoices(form=each.form, columns=_labels(layout, each.columns)) for each in unwanted)
    if len(quaternions) == 1:
        message = (
            f"columns {layout.listed(places[0])} look like a quaternion, but nothing says where its scalar is; "
            "give --form quat-wxyz or --form quat-xyzw"
        )
    else:
        message = (
            f"no complete rotation is named among its columns ({layout.summary}); "
            "say what it holds with --form and where with --columns"
        )
    raise NeedsChoice(message, layout.labels, suggestions)


def _by_body(sources: list[Source]) -> list[list[Source]]:
    bodies: list[list[Source]] = []
    orientations = [source.group for source in sources if source.form != GYRO]
    # With one record of each kind, one that names no body belongs to the body that the other names.
    merge = len({group.kind for group in orientations}) == len(orientations) and (
        len({group.body for group in orientations} - {""}) <= 1
    )
    for source in sources:
        for body in bodies:
            same = merge or body[0].group.body == source.group.body
            if (
                same
                and GYRO not in (source.form, body[0].form)
                and all(source.group.kind != s.group.kind for s in body)
            ):
                body.append(source)
                break
        else:
            bodies.append([source])
    return [
        sorted(body, key=lambda each: (each.reason != "as chosen", _PREFERENCE.index(each.group.kind)))
        for body in bodies
    ]


def _suggestions(layout: Layout, places: list[tuple[int, ...]]) -> tuple[ImportChoices, ...]:
    return tuple(
        ImportChoices(form=form, columns=_labels(layout, place))
        for place in places
        for form in _LIKELY_FORMS.get(len(place), ())
    )


def _labels(layout: Layout, columns: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(layout.labels[column] for column in columns)


def _filled_width(layout: Layout) -> int:
    return max((column + 1 for column in range(layout.width) if any(row[column] for row in layout.rows)), default=0)


def _count(form: str) -> int:
    return 3 if form == GYRO else len(form_named(form).labels)


def kind_of(form: str) -> Kind:
    if form == GYRO:
        return "gyro"
    if _count(form) != 3:
        return "quaternion" if _count(form) == 4 else "matrix"
    return "angles" if form in CONVENTIONS or (form in PRESETS and PRESETS[form].convention) else "rotvec"
