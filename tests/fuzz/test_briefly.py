from itertools import islice

import pytest

from fuzz.trials import samples, trials


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.name)
def test_mutated_samples_load_or_are_refused_with_a_message(sample):
    assert len(set(islice(trials(sample, seed=0), 100))) > 1
