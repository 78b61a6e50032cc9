"""A small written corpus in which terms, abbreviations and relations are stated."""

MARKUP = '<b>&"x'
_SUBJECTS = ("The nurse", "A doctor", "The team", "Our clinic", "The surgeon", "A student")
_USES = (
    "{} treated heart failure with a new drug.",
    "{} diagnosed renal failure in an old patient.",
    "{} diagnosed kidney failure in a young patient.",
    "{} removed the tumour from the liver.",
    "{} removed the tumor from the kidney.",
    "{} found a stable fracture in the leg.",
    "{} found an unstable fracture in the arm.",
    "{} measured the blood pressure of the patient.",
    "{} wrote a program in C++ and a program in C#.",
    "{} asked about the quality of life.",
    "{} saw the patient on Monday.",
    "{} saw the patient on Saturday.",
    "{} gave aspirin to the patient.",
    "{} gave paracetamol to the child.",
    "{} gave acetaminophen to the child.",
)
DOCUMENTS = {
    "heart": "Congestive heart failure (CHF) is a chronic disease. CHF weakens the patient. "
    "Heart failure is a disease of the heart. Heart failures are common. "
    "Congestive heart failure needs rest. Doctors treat CHF with drugs.",
    "lungs": "Patients with COPD (chronic obstructive pulmonary disease) cough. COPD is common. "
    "Smoking causes chronic obstructive pulmonary disease.",
    "nerves": "Multiple sclerosis (MS) damages the nerves. Multiple sclerosis is rare. MS returns.",
    "laboratory": "We used mass spectrometry (MS) on the samples. Mass spectrometry is exact.",
    "drugs": "Paracetamol, also known as acetaminophen, relieves pain. "
    "Analgesics such as aspirin and paracetamol are cheap. Aspirin is an analgesic.",
    "pharmacy": "Paracetamol, also called acetaminophen, lowers a fever. "
    "We sell aspirin and other analgesics. The quality of life (QoL) improved. QoL matters.",
    "cultures": "We grew Escherichia coli in a dish. Some strains of E. coli cause disease.",
    "only-short": "Her father had CHF.",
    **{
        f"ward-{number}": " ".join(use.format(subject) for use in _USES)
        for number, subject in enumerate(_SUBJECTS)
    },
}
