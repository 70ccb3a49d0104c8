"""The conformance tests: the built-in backends pass them, and a backend with a typical fault does not."""

import pytest

from ugparse.features.description import Description, conjoin
from ugparse.unifiers.conformance import Conformance
from ugparse.unifiers.dnf import DnfUnifier
from ugparse.unifiers.kasper import KasperUnifier


class TestFnf(Conformance):
    backend = "fnf"


class TestFnfReformattingBoth(Conformance):
    backend = "fnf"
    reformat = "both"


class TestKasper(Conformance):
    backend = "kasper"


class TestNamed(Conformance):
    backend = "named"


class TestDnf(Conformance):
    backend = DnfUnifier


class WithoutStepThree(KasperUnifier):
    def unify_desc(self, first, second):
        return conjoin(self.dags, [first, second])


class DropsDagByDag(KasperUnifier):
    def project(self, structure, renaming):
        return self.describe(structure).map(lambda dag: self.dags.project(dag, renaming))


class TooDefinite(DnfUnifier):
    def definite(self, structure):
        return self.describe(structure).dags()[-1]


class ChoosesOnce(DnfUnifier):
    def unify(self, large, small):
        return large if large == small else super().unify(large, small)


class IgnoresNesting(DnfUnifier):
    def build(self, description):
        flat = [tuple(Description(one.definite) for one in each) for each in description.disjunctions]
        return super().build(Description(description.definite, tuple(flat)))


@pytest.mark.parametrize(
    ("faulty", "test", "message"),
    [
        (WithoutStepThree, "test_disjunctions_that_agree_in_pairs_can_have_no_joint_solution", "should be None"),
        (DropsDagByDag, "test_what_a_dropped_daughter_imposes_survives", "lacks"),
        (DropsDagByDag, "test_project_is_exact", "lacks"),
        (TooDefinite, "test_build_keeps_precisely_the_consistent_alternatives", "does not subsume"),
        (ChoosesOnce, "test_a_structure_unified_with_itself_chooses_twice", "lacks"),
        (IgnoresNesting, "test_build_keeps_precisely_the_consistent_alternatives", "lacks"),
    ],
)
def test_a_fault_is_found(faulty, test, message):
    suite = Conformance()
    suite.backend = faulty
    with pytest.raises(AssertionError, match=message):
        getattr(suite, test)()
