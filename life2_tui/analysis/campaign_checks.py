"""What can be wrong with a campaign, for the menus and the command line alike."""

from collections.abc import Iterator

from life2_tui.engine.campaign import Campaign
from life2_tui.engine.caveats import Caveat, Caveats, merged
from life2_tui.engine.coverage import parked_time_caveats

EMPTY_BIN = "bin without a file"


def _missing_data(campaign: Campaign) -> Iterator[Caveat]:
    for group in campaign.groups:
        if group.members or group.role.state == "parked":
            continue
        if group.wind is not None:
            text = (
                f"The production bin {group.label} has no file. Its {group.weight:.2%} of the "
                "year adds no damage."
            )
            yield Caveat.bound(text, EMPTY_BIN)
        elif group.weight:
            text = f'The event class "{group.label}" has no file and adds no damage.'
            yield Caveat.bound(text, "events without a file")
    if not campaign.usage.spans_running:
        text = "The wind edges do not reach from cut-in to cut-out; the rest adds no damage."
        yield Caveat.bound(text, EMPTY_BIN)


def _unused_files(campaign: Campaign) -> Iterator[Caveat]:
    for index, record in enumerate(campaign.records):
        group = campaign.group_of.get(index)
        lead = f"{record.name} has a mean wind of {record.wind:.4g}"
        if group is None:
            yield Caveat.bound(
                f"{lead}, outside the wind edges; it is left out.", "outside the edges"
            )
        elif group.wind and not group.repeats:
            text = f"{lead}, in a bin with no {group.role.state} time, so it has no weight."
            yield Caveat.warning(text, "no weight")


def weighting_caveats(campaign: Campaign) -> Caveats:
    """Where the files do not cover the year, or the year has no place for a file."""
    usage, groups = campaign.usage, campaign.groups
    parked = [g.wind for g in groups if g.wind and g.members and g.role.state == "parked"]
    return merged(
        _missing_data(campaign),
        _unused_files(campaign),
        parked_time_caveats(campaign.wind, parked, usage.running, usage.availability),
    )
