import benchmark_settlement


def test_the_benchmark_settles_every_cap_that_it_makes(monkeypatch, capsys):
    monkeypatch.setattr(benchmark_settlement, "workload", lambda: sum(range(1000)))
    benchmark_settlement.main(["--piles", "30", "--boreholes", "2"])
    piles, caps, *_ = capsys.readouterr().out.split(", ")
    settled, _, made, _ = caps.split()
    assert (piles, settled) == ("30 piles", made)
