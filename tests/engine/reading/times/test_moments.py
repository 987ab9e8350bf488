"""Numbers, dates, zones and starts."""

import zoneinfo
from datetime import UTC, datetime

import pytest

from spancores import InputError, InputWarning
from spancores.formats import unpacking
from spancores.formats.writing import contacts_table, table_bytes
from spancores.record import offsets
from spancores.record.clock import Clock

MOMENT = datetime(2024, 3, 18, 14, 5, tzinfo=UTC).timestamp()


def table(*times, name="time"):
    return f"{name};i;j\n" + "".join(f"{time};a;b\n" for time in times)


def seconds(contacts):
    return [time / 1e6 for time in contacts.rows["time"]]


@pytest.mark.parametrize(
    "time",
    [
        *("1710770700", "1710770700.000", "1.7107707e+09", "1 710 770 700", "1710770700000"),
        *("1710770700000000", "1710770700000000999", "2024-03-18 14:05", "2024/3/18 14:05:00"),
        *("2024-03-18T14:05:00.000Z", "2024-03-18T15:05:00+01:00", "2024-03-18 09:05:00 -0500"),
        *("2024-03-18 14:05:00 UTC", "18/03/2024 14:05", "18.03.24 14:05:00", "3/18/2024 2:05 PM"),
        *(
            "18 Mar 2024 14:05",
            "18-Mar-24 14:05",
            "March 18th, 2024 at 2:05 p.m.",
            "20240318140500",
        ),
        *("Mon Mar 18 14:05:00 2024", "Mon, 18 Mar 2024 14:05:00 GMT", "18 mars 2024 14h05"),
        *("18. März 2024, 14:05", "2024年3月18日 14:05", "20240318T140500Z", "202403181405"),
    ],
)
def test_spellings_of_one_moment(read_text, time):
    contacts = read_text(table(time))
    assert (seconds(contacts), contacts.clock.kind) == ([MOMENT], "dated")


@pytest.mark.parametrize(
    "text",
    [
        "date,time,i,j\n18/03/2024,14:05,a,b\n",
        "i,j,Time,Date\na,b,2:05:00 PM,2024-03-18 00:00:00\n",
        "2024-03-18 14:05:00 1 2\n",
        "time i j\n2024-03-18 14:05:00 1 2\n",
        "date,seconds,i,j\n20240318,50700,a,b\n",
        "date,Uhr,i,j\n2024-03-18,14:05,a,b\n",
        "date,time,i,j\n45369,14:05,a,b\n",
    ],
)
def test_date_and_time_in_two_columns(read_text, text):
    assert seconds(read_text(text)) == [MOMENT]


def test_an_interval_may_pass_midnight(read_text, triples):
    one_date = "date,start,end,i,j\n1970-01-01,23:50,00:10,a,b\n"
    two_dates = (
        "start date,start time,end date,end time,i,j\n1970-01-01,23:50,1970-01-02,00:10,a,b\n"
    )
    for text in (one_date, two_dates):
        assert triples(read_text(text)) == [(85_800, "a", "b", 87_000)]


@pytest.mark.parametrize("times", [("8:00", "7:00"), (28800, 25200)])
def test_numbered_days_give_a_daily_clock(read_text, times):
    contacts = read_text("day,time,i,j\n1,{},a,b\n2,{},a,b\n".format(*times))
    assert (seconds(contacts), contacts.clock) == ([28_800, 86_400 + 25_200], Clock("daily"))


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (["45369.3333", "45369.34"], "seconds or a spreadsheet's days.*--unit"),
        (["20", "28,820"], "thousands separator"),
        ([f"{9 + n // 20}{n % 20 * 3:02}20" for n in range(60)], "digits of a time of day"),
        (["200000000"], "neither a recent Unix time"),
        (["1.71075E+12"], "rounded the times"),
        (["2024-03-18 08:00", "2024-02-30 08:00"], "Line 3"),
        (["2024-03-18 08:00", "2024-03-18 25:00"], "Line 3"),
        (["18/03/2024 08:00", "03/19/2024 08:00"], "Line 3"),
        (["2024-03-18 08:00Z", "2024-03-18 08:01Z", "2024-03-18 08:02"], "Line 4"),
    ],
)
def test_doubtful_times_are_refused(read_text, times, message):
    with pytest.raises(InputError, match=message):
        read_text(table(*times))


def test_spreadsheet_days_land_on_the_second(read_text):
    contacts = read_text(table("45369.58680555555"), unit="d", zone="Europe/Paris")
    assert seconds(contacts) == [MOMENT - 3600]


def test_the_order_of_day_and_month_may_show_only_late(read_text, monkeypatch):
    monkeypatch.setattr(unpacking, "BLOCK_BYTES", 2000)
    contacts = read_text(table(*["03/04/2024"] * 400, "03/13/2024"))
    assert contacts.report.guesses["date_order"] == "month-first"
    assert contacts.clock.label(contacts.rows["time"][0]) == "Mon 4 Mar 2024 00:00:00"


@pytest.mark.parametrize(
    ("options", "clock", "label"),
    [
        ({}, Clock("elapsed"), "Day 1 00:02:20"),
        ({"unit": "min"}, Clock("elapsed"), "Day 1 02:20:00"),
        ({"start": "8:00"}, Clock("daily"), "Day 1 08:02:20"),
        ({"start": "unix"}, Clock("dated"), "Thu 1 Jan 1970 00:02:20"),
        (
            {"start": "2010-12-06 13:00", "zone": "europe/paris"},
            Clock("dated", "Europe/Paris"),
            "Mon 6 Dec 2010 13:02:20",
        ),
        (
            {"start": "2010-12-06T13:00+02:00"},
            Clock("dated", "Etc/GMT-2"),
            "Mon 6 Dec 2010 13:02:20",
        ),
    ],
)
def test_what_small_numbers_count_from(read_text, options, clock, label):
    contacts = read_text(table(140), **options)
    assert (contacts.clock, contacts.clock.label(contacts.rows["time"][0])) == (clock, label)


@pytest.mark.parametrize("options", [{"start": "noon"}, {"zone": "../etc"}, {"encoding": "rot13"}])
def test_unknown_values_of_options_are_refused(read_text, options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        read_text(table(140), **options)


def test_a_zone_shows_unix_times_and_places_local_ones(read_text):
    assert seconds(read_text(table(1710770700), zone="Asia/Tokyo")) == [MOMENT]
    assert seconds(read_text(table("2024-03-18 23:05"), zone="Asia/Tokyo")) == [MOMENT]


@pytest.mark.parametrize(
    ("times", "zone"),
    [
        (["2024-03-18T00:05-03:00"], "-03:00"),
        (["2024-03-18T00:05+05:30"], "Asia/Kolkata"),
        (["2024-03-31T00:05+01:00", "2024-03-31T08:00+02:00"], "Europe/Paris"),
    ],
)
def test_offsets_keep_local_midnight(read_text, times, zone):
    contacts = read_text(table(*times))
    assert contacts.report.guesses["zone"] == zone
    assert contacts.to_graph("7m").timeline.time_label(0) == "00:00"


@pytest.mark.parametrize(
    ("unit", "length"), [("20s", 20), ("5 min", 300), ("1h 30m", 5400), ("250ms", 0.25)]
)
def test_any_length_is_a_unit(read_text, triples, unit, length):
    contacts = read_text("t,i,j,duration\n3,a,b,2\n4,a,c,0.5\n", unit=unit)
    assert triples(contacts) == [
        (3 * length, "a", "b", 5 * length),
        (4 * length, "a", "c", 4.5 * length),
    ]
    assert contacts.report.warnings == ()


@pytest.mark.parametrize(
    "text", [table(7, 8, name="time_s"), table(1710770700, 1710770701), table(7, 20, 31)]
)
def test_steps_of_1_are_not_doubted_where_the_unit_shows_or_they_do_not(read_text, text):
    assert read_text(text).report.warnings == ()


@pytest.mark.parametrize(
    ("zone", "day", "hours", "is_local"),
    [
        ("+03:30", "2024-03-18", 3.5, True),
        ("-0330", "2024-01-18", -3.5, True),
        ("UTC+01:17", "2024-03-18", 1 + 17 / 60, False),
        ("-13", "2024-03-18", -13, False),
    ],
)
def test_any_offset_is_a_zone(read_text, tmp_path, zone, day, hours, is_local):
    contacts = read_text(table(f"{day} 08:00"), zone=zone)
    wall = datetime.fromisoformat(f"{day} 08:00Z").timestamp()
    assert seconds(contacts) == [wall - round(hours * 3600)]
    timeline = contacts.to_graph("2h").timeline
    assert timeline.time_label(0) == "08:00"
    assert (timeline.stamps([0]).dt.hour()[0] == 8) == is_local
    assert ["in UTC" in warning for warning in contacts.report.warnings] == [True] * (not is_local)
    for format in ("csv", "parquet"):
        back = read_text(table_bytes(contacts_table(contacts), format))
        assert (seconds(back), back.clock) == (seconds(contacts), contacts.clock)


def test_an_offset_that_no_zone_has_is_kept(read_text):
    contacts = read_text(table("2015-07-01T00:05+03:30"))
    assert contacts.report.guesses["zone"] == "+03:30"
    assert contacts.to_graph("1h").timeline.label(0) == "Wed 1 Jul 00:00"


@pytest.fixture
def rules_of_the_package():
    """As on Windows, which has no rules of its own."""
    for path in ([], None):
        zoneinfo.reset_tzpath(path)
        zoneinfo.ZoneInfo.clear_cache()
        offsets._changes_in.cache_clear()
        if path is not None:
            yield


@pytest.mark.parametrize("zone", ["America/Vancouver", "Africa/Casablanca"])
def test_labels_and_tables_agree_where_rules_have_changed(read_text, rules_of_the_package, zone):
    contacts = read_text(table("2026-11-16 08:00", "2026-11-16 23:30"), zone=zone)
    assert (
        seconds(contacts)[0]
        == datetime(2026, 11, 16, 8, tzinfo=zoneinfo.ZoneInfo(zone)).timestamp()
    )
    graph = contacts.to_graph("30m")
    assert (graph.timeline.label(0), graph.days["day"].to_list()) == ("Mon 16 Nov 08:00", [1])
    assert b"2026-11-16T08:00:00" in table_bytes(contacts_table(contacts), "csv")
    assert graph.timeline.stamps([0, 31]).dt.strftime("%H:%M").to_list() == ["08:00", "23:30"]


def test_windows_are_whole_numbers_in_any_spelling(read_text):
    contacts = read_text(table("7", "8.0", "1e+05", name="window"))
    assert contacts.rows["time"].to_list() == [7, 8, 100_000]
    with pytest.raises(InputError, match=r"Line 4 .* the window '8\.5'"):
        read_text(table("7", "8", "8.5", name="window"), columns="window,i,j")


def test_the_skipped_hour_invents_no_windows(read_text):
    contacts = read_text(table("2024-03-31 01:55", "2024-03-31 03:00"), zone="Europe/Paris")
    assert contacts.to_graph("5m").edges["window"].to_list() == [0, 1]
    with pytest.raises(InputError, match="02:30:00, which clocks in Europe/Paris skipped"):
        read_text(table("2024-03-31 02:30"), zone="Europe/Paris")


def test_the_repeated_hour_merges_no_windows(read_text):
    times = [
        f"2024-10-27 {time}" for time in ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")
    ]
    contacts = read_text(table(*times), zone="Europe/Paris")
    assert contacts.to_graph("30m").edges["window"].to_list() == [0, 1, 2, 3, 4, 5]
    with pytest.raises(InputError, match="showed twice"):
        read_text(table(*sorted(times)), zone="Europe/Paris")


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (table(20_000, 40_000, 100_000), {}, "if they are milliseconds"),
        (
            table(*range(30_000, 60_000, 2020), *range(30_000, 40_000, 2020)),
            {},
            "start again 1 time",
        ),
        (
            table(1710770700, 1710770720, 1810770700),
            {},
            "Line 4 of contacts.txt lies 3 years after",
        ),
        (table(7, 8, 12), {}, "steps of 1"),
        (table(20), {"zone": "Europe/Paris"}, "zone (--zone) has no effect"),
        (table("2024-03-18"), {"start": "08:00"}, "start (--start) has no effect"),
    ],
)
def test_suspect_clocks_are_warned_of(read_text, text, options, warning):
    (found,) = read_text(text, **options).report.warnings
    assert warning in found


@pytest.mark.parametrize(
    "text",
    [
        "date;time;i;j\n18/03/2024;9.00;a;b\n19/03/2024;10.35;a;b\n",
        "day,time,i,j\n1,0900,a,b\n1,1035,a,b\n2,0900,a,b\n",
        "time,i,j\n090000,a,b\n103520,a,b\n",
    ],
)
def test_a_time_of_day_without_colons_is_not_taken_for_seconds(read_text, text):
    with pytest.raises(InputError, match="digits of a time of day"):
        read_text(text)
    assert read_text(text, unit="s").rows.height >= 2


@pytest.mark.parametrize(
    "text",
    [
        "Day,Time,i,j\nlundi,09:00,a,b\nmardi,09:00,a,b\n",
        "lesson,time,i,j\nMonday,32400,a,b\nWednesday,32400,a,b\n",
    ],
)
def test_days_in_words_are_not_merged(read_text, text):
    with pytest.raises(InputError, match=r"day in words.*merge them.* to -,time,i,j for 2 people"):
        read_text(text)


def test_short_days_that_start_again_are_doubted(read_text):
    day = [f"09:{minute:02}" for minute in range(30)]
    assert "start again 1 time" in read_text(table(*day, *day)).report.warnings[0]


def test_a_doubt_about_durations_suggests_columns_that_work(read_text):
    text = "Student A,Student B,Start,Minutes\nAnn,Bob,2024-03-18 09:00:00,10\n"
    with pytest.raises(InputError, match="to i,j,time,duration for 2 people over 10 minutes"):
        read_text(text)


def test_a_record_shorter_than_one_window_is_doubted(read_text):
    waves = read_text("wave,from,to\n1,a,b\n2,a,b\n3,a,b\n")
    with pytest.warns(InputWarning, match="lasts 2 s, within one window of 5 min"):
        waves.to_graph()
