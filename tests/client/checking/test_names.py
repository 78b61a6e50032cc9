"""Which words are a deprecated name. In each text, those that must be found stand in «»."""

import re

import pytest

from lexkin import Thesaurus


@pytest.mark.parametrize(
    "marked",
    [
        "The «master» fails. Both «Masters» fail. The «MASTER»'s log is full.",
        "Add it to the «white list», the «white-lists» or the «WhiteList».",
        "The «slave nodes» and a «Slave-Node» follow. Two «mice» are attached.",
        "A «master»/replica pair, a «master»-replica pair and a non-«master» host.",
        "The **«master»** and the _«master»_ and the [«master»](a/master) (the «master»).",
        "We «utilize» it, she «utilizes» it, and it was «utilized» by «utilizing» it.",
        "The «abort» was logged. You can abort the job, and it aborts at once.",
        "«Kill» the process, unless she has «killed» it.",
        "He mastered the art. They master it quickly.",
        "The master key and two master keys open the «master».",
        "Send an «e-mail». «E-mails» are slow. Send an email. Emails are slow. EMAIL",
        "PostgreSQL is fast. «Postgresql» is fast. PostgreSQL's log and «Postgresql»'s log.",
        "She «logged on» early. The «set-up» is long. We set up the setup.",
        "Take a drug, «e.g.» aspirin, «in order to» sleep. It is in order. To rest is good.",
        "Stop the server, «e.g.»: now.",
        "The «CAT» shows it, and the cat sleeps.",
        "A mastermind, a webmaster, a masterpiece and a slave. Nodes follow.",
        "«Whitelist»\n\n- «Abort»\n- the slave\n- node",
        "See https://example.org/master, www.master.org, master@example.org or /etc/master.",
        "Edit conf/master.cfg, master.conf, db.master, ./master and C:\\data\\master now.",
        "Set master_host, is_master, --master, $master, master=1, master() or master-01.",
        "Call whiteList or SlaveNode, with `master`, ``the master`` or <code>a master</code>.",
        "Run this:\n\n```sh\nping the master\n```\n\n    ping master\n\nto reach the «master».",
        "He wrote:\n\n    The «master» was down for a week.\n",
        "He said `the «master» is down', and then `it is up'.",
        "The «master»--or its heir--stops... The «master»: it stops.",
    ],
)
def test_what_is_found_and_what_is_not(guide, marked):
    findings = guide.check_text(re.sub("[«»]", "", marked))
    assert [finding.found for finding in findings] == re.findall("«(.*?)»", marked)


def test_a_finding_has_its_concept_and_its_sentence(guide):
    (found,) = guide.check_text("It rained.\r\nThe two slave\r\n  nodes stopped. It was late.")
    assert (found.line, found.column, found.found) == (2, 9, "slave nodes")
    assert (found.name, found.preferred) == ("slave node", "standby server")
    assert found.concept == guide.concept("standby server").id
    assert found.parts() == ("The two ", "slave nodes", " stopped.")


@pytest.mark.filterwarnings("ignore:the corpus does not have")
def test_the_vocabulary_counts_as_it_stands(own_clinic, tmp_path):
    thesaurus, text = Thesaurus(own_clinic), "Heart failure is a failure. They abort the abort."

    def found():
        return [(finding.found, finding.column) for finding in thesaurus.check_text(text)]

    with pytest.warns(UserWarning, match="no deprecated names"):
        assert found() == []
    thesaurus.add("fault", deprecated=["failure"])
    assert found() == [("failure", 7), ("failure", 20)]
    thesaurus.decide("accept", "heart failure")
    assert found() == [("failure", 20)]
    (table := tmp_path / "verbs.csv").write_text(
        "Term,Do not use,Part of speech\nhalt,abort,verb\n"
    )
    thesaurus.import_vocabulary(table)
    assert found() == [("failure", 20), ("abort", 34)]
