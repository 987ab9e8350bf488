import pytest
from playwright.sync_api import expect

from spancores.reading import reader


@pytest.fixture
def tab(new_tab, tmp_path, monkeypatch):
    monkeypatch.setenv("SPANCORES_HOME", str(tmp_path))
    return new_tab().open("/import")


def drop(tab, role, *files):
    tab.page.set_input_files(f".drop[data-role={role}] input", files)


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def test_an_ambiguous_file_is_corrected_kept_renamed_and_deleted(tab, inputs):
    drop(tab, "contacts", inputs / "ambiguous-dates.csv")
    expect(tab.page.locator("#preview [role=alert]")).to_contain_text("set “Order of dates” to")
    expect(tab.page.get_by_role("button", name="Open")).to_be_disabled()

    tab.choose("Order of dates", "day-first")
    expect(tab.page.locator("#preview")).to_contain_text("Wed 3 Apr 2024 08:00:20")
    assert tab.facts("#preview")["People"] == "2"
    tab.type("Name of the data set", "April")
    tab.press("Open")
    expect(tab.page.locator("h1")).to_have_text("April")
    assert "Purity needs attributes" in tab.settle().text("#purity-empty")
    link = f"/?data={tab.query['data']}"

    tab.open("/import").type("Name", "Spring")
    expect(tab.page.get_by_role("link", name="Show")).to_have_accessible_name("Show Spring")
    assert tab.open(link).text("h1") == "Spring"

    tab.open(f"/import{link[1:]}").press("Delete")
    tab.page.get_by_role("menuitem", name="Delete for good").click()
    expect(tab.page.locator("#stored")).to_have_text("None yet.")
    tab.reach(data=None).page.locator("nav a").first.click()
    expect(tab.page.locator("h1")).not_to_have_text("Import your own contacts")
    expect(tab.settle().page.locator("#error")).to_be_hidden()
    expect(tab.load(link).page.locator("#error")).to_contain_text("is not here")


def test_several_files_a_people_file_and_corrected_roles(tab):
    monday = file("monday.csv", "t,i,j,k\n28800,a,b,c\n29100,a,b,c\n")
    tuesday = file("tuesday.csv", "t,i,j,k\n115200,a,b,d\n115500,a,b,d\n")
    people = file("people.csv", "id,team\na,red\nb,red\nc,blue\nd,blue\n")
    drop(tab, "contacts", monday, people, tuesday)
    expect(tab.page.locator("#preview")).to_contain_text("people.csv lists people")
    expect(tab.page.locator("#preview")).to_contain_text("Attributesteam")
    assert (tab.facts("#preview")["People"], tab.facts("#preview")["Last time"]) == (
        "2",
        "Day 2 08:05:00",
    )

    tab.type("Role of column 3", "-")
    expect(tab.page.locator("#preview [role=alert]")).to_be_visible()
    tab.type("Role of column 4", "j")
    expect(tab.page.locator("#preview")).to_contain_text("People3")
    tab.press("Open")
    expect(tab.page.locator("h1")).to_have_text("monday")
    assert set(tab.settle().traces("purity")[0]["y"]) == {0.5}
    assert tab.layout("heatmap")["xaxis"]["title"]["text"] == "Start time (elapsed in day 1)"


def test_an_offer_of_columns_is_taken_with_a_click(tab, inputs):
    drop(tab, "contacts", inputs.parent / "kinds" / "attendance.csv")
    tab.press("place,-,time,person")
    expect(tab.page.locator("#preview")).to_contain_text("orders measure how many people a place")
    assert "Columns ignored: event_number." in tab.text("#preview")
    assert (tab.facts("#preview")["People"], tab.facts("#preview")["Places"]) == ("4", "3")


def test_discarding_forgets_the_files_and_an_import_reads_its_file_once(
    tab, inputs, tmp_path, monkeypatch
):
    drop(tab, "contacts", inputs / "plain.tsv")
    tab.press("Discard")
    expect(tab.page.locator("#check")).to_be_hidden()
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]

    passes, gather = [], reader.gather
    monkeypatch.setattr(reader, "gather", lambda *given: passes.append(1) or gather(*given))
    drop(tab, "contacts", inputs / "dynamic.gexf")
    tab.press("Open")
    expect(tab.page.locator("h1")).to_have_text("dynamic")
    tab.settle()
    assert len(passes) == 1


def test_ids_values_and_names_stay_text(tab, inputs):
    contacts = file("<img src=x>.csv", (inputs / "text-stays-text.csv").read_text())
    drop(tab, "contacts", contacts)
    drop(tab, "people", file("people.csv", "id,<u>kind</u>\n=1+1,<i>odd</i>\nO'Neil,<i>odd</i>\n"))
    expect(tab.page.locator("#preview")).to_contain_text("Attributes<u>kind</u>")
    tab.press("Open")
    expect(tab.page.locator("h1")).to_have_text("<img src=x>")
    tab.settle().page.click("#finding-longest")
    tab.reach(core="2-0-2")
    texts = tab.page.locator("#span-core text").all_text_contents()
    assert {"<b>Ann</b>", "=1+1", "<i>odd</i>", "<u>kind</u>"} <= set(texts)
    tab.view("Groups", "groups").segment("listed", "Span-cores")
    expect(tab.reach(listed="span-cores").page.locator("#cores")).to_contain_text("<b>Ann</b>")
    name, content = tab.download(lambda: tab.press("Save the table as CSV"))
    assert name == "img-src-x_day1_span-cores.csv"
    assert b",=1+1" not in content
    assert b"=1+1" in content
