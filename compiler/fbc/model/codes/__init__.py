"""Every diagnostic code, one module per stage. The manual's list is generated from these."""

from fbc.model.codes import commands, output, planning, spec, verification
from fbc.model.codes.code import Code, Severity, usual_hint

BY_STAGE: dict[str, tuple[Code, ...]] = {
    title: tuple(value for value in vars(module).values() if isinstance(value, Code))
    for title, module in {
        "Reading the spec": spec,
        "Planning": planning,
        "Verifying a schedule": verification,
        "Schedule files, templates and the output folder": output,
        "Commands": commands,
    }.items()
}

BY_NAME: dict[str, Code] = {code.name: code for codes in BY_STAGE.values() for code in codes}

__all__ = ["BY_NAME", "BY_STAGE", "Code", "Severity", "usual_hint"]
