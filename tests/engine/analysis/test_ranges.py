import re

import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from spancores.analysis.ranges import in_ranges, with_ranges


@given(
    st.lists(st.integers(-(10**5), 10**5), min_size=13, unique=True), st.sampled_from([1, 10, 1000])
)
def test_each_number_lies_in_its_range_and_the_ranges_are_few(numbers, divisor):
    numbers = [number / divisor for number in numbers]
    ranges = in_ranges(pl.Series(map(str, numbers)))
    assert ranges.n_unique() <= 8
    for number, label in zip(numbers, ranges, strict=True):
        ends = [float(end) for end in re.split("–| to <?", label)]
        assert ends[0] <= number < ends[-1] if "<" in label else ends[0] <= number <= ends[-1]


def test_an_outlier_does_not_crowd_the_rest_into_one_range():
    ages = pl.Series([*map(str, list(range(5, 19)) * 5), "999", None])
    assert in_ranges(ages).unique(maintain_order=True).to_list()[-3:] == ["16–17", "18–999", None]


def test_only_measures_of_many_numbers_get_ranges_and_nothing_is_lost():
    many = [str(n) for n in range(20, 60)]
    few, texts = [value[0] for value in many], [f"{value}A" for value in many]
    people = pl.DataFrame({"id": many, "age": many, "Class": many, "year": few, "desk": texts})
    ranged = with_ranges(people)
    assert ranged.columns == ["id", "age range", "Class", "year", "desk", "age"]
    assert ranged.select(people.columns).equals(people)
    assert ranged["age range"][0] == "20–24"
