"""The Constitutive Properties Menu."""

from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.menus.materials.crack_growth import CRACK_MATERIALS
from life2_tui.menus.materials.sn import SN_MATERIALS

CONSTITUTIVE = Menu(
    "constitutive",
    "Constitutive Properties Menu",
    "A fatigue life needs S-n properties, and a crack-growth time needs da/dn properties.",
    [
        Entry(1, "Enter S-n Fatigue Properties", SN_MATERIALS),
        Entry(2, "Enter da/dn Crack Growth Properties", CRACK_MATERIALS),
    ],
    "Return to Main Menu",
)
