import weakref
from itertools import pairwise

from kunyedesk.marc.record import Record
from kunyedesk.ui.kit.garbage import Garbage, held_by


def records(count):
    made = [Record(str(number)) for number in range(count)]
    return made, weakref.WeakSet(made)


def test_a_large_thing_goes_in_small_steps():
    made, alive = records(5_000)
    garbage = Garbage()
    garbage.add({"deep": ([made],)})
    del made
    counts = [len(alive) for _ in garbage.dissolve()]
    assert (counts[0], len(alive)) == (5_000, 0)
    assert max(before - after for before, after in pairwise(counts)) <= 100


def test_what_is_still_in_use_stays_whole():
    made, _alive = records(1_000)
    garbage = Garbage()
    garbage.add([made, made[0]], made)
    list(garbage.dissolve())
    assert [each.leader for each in made] == [str(number) for number in range(1_000)]


def test_a_job_that_is_given_up_hands_over_what_it_has_gathered():
    def inner():
        _made, alive = records(1_000)
        yield alive

    def outer():
        yield from inner()

    job = outer()
    alive, held = next(job), held_by(job)
    job.close()
    assert len(alive) == 1_000
    held.clear()
    assert not alive
