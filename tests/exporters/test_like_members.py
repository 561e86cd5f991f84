from dataclasses import replace

from stm_bridge.model.materials import Concrete
from stm_bridge_exporters.common.like_members import distinct_cages
from tests.exporters.ifc.hand_designs import hand_design


def test_members_of_different_concrete_do_not_share_a_sheet():
    one = hand_design()
    weak, strong = Concrete("C25/30", 25.0), Concrete("C40/50", 40.0)
    classes = {"A": weak, "B": strong, "C": weak}
    designs = [replace(one, problem=replace(one.problem, name=name, concrete=own)) for name, own in classes.items()]
    assert [names for names, _ in distinct_cages(designs)] == [["A", "C"], ["B"]]
