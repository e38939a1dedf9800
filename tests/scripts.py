"""Pieces of dialogue for `converse`. Each starts at the Main Menu."""

from tests.support import NPS_STEP, SESSIONS

OPERATIONAL = "main=3|stress-states=1"
BUFFETING = "main=3|stress-states=2"
START_STOP = "main=3|stress-states=3"
SN_MENU = "main=2|constitutive=1"
CRACK_MENU = "main=2|constitutive=2"
COMPOSITES = f"{SN_MENU}|fatigue-material=4"
STUDIES = "main=5|life=13"
LIFE = "main=5|life=1"
CHECKED_LIFE = f"{LIFE}|life.design=20"
NEW_SERIES = f"{OPERATIONAL}|operational=4|operational.rainflow=1|operational.series=1|measure=2"
NEW_SPECTRUM = (
    f"{OPERATIONAL}|operational=4|operational.rainflow=2|operational.spectrum=1|title=Title|"
    "measure=2|wind.low=9|wind.high=11"
)
NPS = f"spectrum.file=npsflp.ffq|spectrum.step={NPS_STEP}"


def joined(*pieces):
    return "|".join(piece for piece in pieces if piece)


def wind(mean=7, more=""):
    return joined(f"main=1|wind=3|wind.form=2|wind.mean={mean}", more, "notes=0")


def power_law(slope=4, stress=100, cycles=2e6, rule="sn.rule=5"):
    """A curve in ranges and MPa."""
    return (
        f"{SN_MENU}|fatigue-material=3|measure=2|slope={slope}|sn.stress={stress}|"
        f"sn.cycles={cycles}|{rule}|notes=0"
    )


def operation(cut_in=3, cut_out=25, more=""):
    speeds = f"main=4|operation=2|operation.cut_in={cut_in}|operation.cut_out={cut_out}"
    return joined(speeds, more, "notes=0")


def typed_matrix(low=0, high=25, counts="- 10; 0 300", menu=f"{OPERATIONAL}|operational=2"):
    """The ranges of ten minutes."""
    return f"{menu}|measure=2|wind.low={low}|wind.high={high}|duration=600|counts={counts}|notes=0"


def synthesis(records=20, seed=7):
    """From the RMS variation to the resolution, as in the guide."""
    return (
        f"rms.vary=y|rms.variation=0.5|rms.steps=10|records={records}|count.threshold=0.1|"
        f"seed={seed}|count.mean_step=0.5|count.alternating_step=0.5"
    )


def sequence(path=SESSIONS / "data/sequence.txt", months=2):
    return (
        f"{START_STOP}|start-stop=3|series.file={path}|sequence.zero=25|sequence.peak=0.4|"
        f"sequence.months={months}|notes=0"
    )


def fibreglass(compressive=1.5):
    return f"{COMPOSITES}|composites=2|diagram.compressive={compressive}|notes=0"


def campaign(production, parked="none", edges="3 25", load="", more="", channel="M"):
    """It ends in the Campaign Results Menu."""
    return joined(
        f"main=6|loads=1|campaign.production={production}|campaign.parked={parked}",
        f"series.channel={channel}|campaign.slopes=4",
        load,
        f"campaign.edges={edges}",
        more,
    )


def campaign_stresses(factor=1):
    return f"campaign=8|series.factor={factor}|measure=2|count.mean_step=1|count.alternating_step=1"
