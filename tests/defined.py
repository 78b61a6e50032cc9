"""A small corpus that defines its terms in many ways, and only seems to define others."""

# A text, the terms that it defines, and a part of their definition.
DEFINED = {
    "contract": (
        'In this agreement, "Delivery Date" means the day on which the goods reach the buyer.',
        ["delivery date"],
        "the day on which",
    ),
    "contract in capitals": (
        "1.2 “Confidential Information” shall mean all data that one party discloses to the other.",
        ["confidential information"],
        "all data that one party",
    ),
    "lettered clause": (
        "In this Act:\n\n(a) 'vessel' means any ship or boat used in navigation;\n\n"
        "(b) 'harbour dues' means the charges levied for a berth.",
        ["vessel"],
        "any ship or boat",
    ),
    "inclusive clause": (
        'For this schedule, "livestock" includes any cattle, sheep or goats kept on a farm.',
        ["livestock"],
        "any cattle",
    ),
    "qualified clause": (
        '"Net Rent", in relation to a dwelling, means the rent that remains after all charges.',
        ["net rent"],
        "the rent that remains",
    ),
    "two names": (
        'In this order, "street trader" or "hawker" means a person who sells goods from a stall.',
        ["street trader", "hawker"],
        "sells goods from a stall",
    ),
    "short name": (
        "In this code, 'recovery of scrap metal' ('recovery') shall mean any operation that "
        "reclaims steel from old cars.",
        ["recovery of scrap metal"],
        "reclaims steel",
    ),
    "colon": (
        "Terms of baking.\n\nLevain: a culture of flour and water that raises a dough.",
        ["levain"],
        "a culture of flour",
    ),
    "colon without an article": (
        "Terms of building.\n\nGrout: thin mortar poured between tiles to fill their joints.",
        ["grout"],
        "thin mortar",
    ),
    "dash": (
        "Terms of printing.\n\nQuoin – a wedge that locks the type in its frame.",
        ["quoin"],
        "a wedge",
    ),
    "headword": (
        "Terms of sailing.\n\nCleat\n\nA fitting with two horns to which a line is made fast.",
        ["cleat"],
        "A fitting with two horns",
    ),
    "defined as": (
        "Porosity is defined as the share of a rock that is empty space.",
        ["porosity"],
        "the share of a rock",
    ),
    "refers to": (
        "The term fallow refers to land that is left unsown for a season.",
        ["fallow"],
        "left unsown",
    ),
    "is called": (
        "The angle between a wing and the oncoming air is called the incidence.",
        ["incidence"],
        "The angle between",
    ),
    "we call": (
        "We call the lowest string of a lute the bourdon.",
        ["bourdon"],
        "the lowest string",
    ),
    "is a": (
        "A semaphore is a counter that limits access to a shared resource.",
        ["semaphore"],
        "a counter that",
    ),
    "with its abbreviation": (
        "Sick building syndrome (SBS) is a chronic illness.",
        ["sick building syndrome", "SBS"],
        "a chronic illness",
    ),
    "with a preposition": (
        "Return on capital is the profit that a firm earns from each dollar invested.",
        ["return on capital"],
        "the profit that",
    ),
    "participle": (
        "Terms of sewing.\n\nPiping: cord wrapped in cloth to trim a seam.",
        ["piping"],
        "cord wrapped",
    ),
    "occurs when": (
        "A cache miss occurs when the processor asks for data that the cache does not hold.",
        ["cache miss"],
        "the processor asks",
    ),
    "which is": (
        "Brewers watch the attenuation, which is the share of sugar that the yeast has consumed.",
        ["attenuation"],
        "the share of sugar",
    ),
    "that is": (
        "The town levies a poll tax, that is, a fixed charge on every adult.",
        ["poll tax"],
        "a fixed charge",
    ),
}

# A text, and the term that it does not define.
UNDEFINED = {
    "a function's summary": ("Checks whether ledger is a superset of journal.", "ledger"),
    "condition": ("If the parcel is a gift, the courier removes the invoice.", "parcel"),
    "denial": ("A dolphin is not a fish.", "dolphin"),
    "question": ("Is a tomato a fruit? A tomato is a fruit that grows where?", "tomato"),
    "opinion": ("Gardening is a great hobby.", "gardening"),
    "example": ("Copper is another example.", "copper"),
    "one of them": ("This hammer is a tool that my uncle gave me.", "hammer"),
    "past": ("The meeting was a disaster that nobody mentioned again.", "meeting"),
    "pointer": ("The ice melts. This process is called ablation.", "ablation"),
    "list": ("Each ticket shows a seat number, a gate, a price and a date.", "seat number"),
    "notice": ("Warning: the surface of the oven becomes hot during use.", "warning"),
    "heading": ("Installation\n\nThe installer copies every file to the disk.", "installation"),
    "reference page": ("Returns: a list of the sockets that are still open.", "returns"),
    "parameter": ("Opens a lock.\n\npassphrase: the passphrase to use for the lock.", "passphrase"),
    "bare name": ("We smoke the fish. The technique is known as kippering.", "kippering"),
    "phone call": ("The tenants call the landlord about the boiler.", "boiler"),
}
