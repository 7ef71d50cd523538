"""The columns of an equipment list: a catalogue's, and those that describe a block."""

import re
from functools import cache

from redalloc.files.catalogue.columns import NAME, Column, Meaning, Rank, squeezed
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.notes import Note
from redalloc.files.catalogue.settling import refuse_near_misses, settle
from redalloc.files.catalogue.vocabulary import Term, component_terms, terms_of
from redalloc.files.equipment_list.duty import read_duty
from redalloc.files.problems import Mistake, shown

TAG = Meaning(("tag",), "text", is_label=True)
DESCRIPTION = Meaning(("description",), "text", is_label=True)
AREA = Meaning(("area",), "text", is_label=True)
QUANTITY = Meaning(("quantity",), "text")
DUTY = Meaning(("duty",), "text")
NEED = Meaning(("need",), "text")
STANDBY = Meaning(("standby",), "text")
TOTAL_PRICE = Meaning(("total_price",), "money")

LABELS = (TAG, NAME, DESCRIPTION)
OF_THE_BLOCK = (*LABELS, AREA, QUANTITY, DUTY, NEED, STANDBY, TOTAL_PRICE)

_USUAL = {
    TAG: (
        "tag, tags, tag no, tag nos, tag nr, tag number, tag numbers, tag id, tag name, tag ref, "
        "equipment tag, equipment tag no, equipment no, equipment number, equipment id, asset id, "
        "asset tag, asset no, plant no, nº tag, tag do equipamento, kks, akz, kennzeichen"
    ),
    NAME: (
        "name, equipment, equipment name, item name, component, asset, asset name, nome, "
        "equipamento, nome do equipamento, componente, bezeichnung, benennung, aggregat, "
        "komponente, gerät, betriebsmittel"
    ),
    DESCRIPTION: (
        "description, equipment description, item description, service description, service, "
        "descrição, descrição do equipamento, serviço, beschreibung"
    ),
    AREA: (
        "area, plant area, process area, área, system, sistema, section, setor, bereich, "
        "anlagenteil, teilanlage, location, local, zone"
    ),
    QUANTITY: (
        "quantity, qty, total quantity, total qty, qty total, no off, nr off, number off, "
        "no of units, number of units, installed, no installed, number installed, qty installed, "
        "installed qty, installed units, units installed, count, quantidade, qtd, qtde, quant, "
        "anzahl, menge, stück, stk, stückzahl"
    ),
    DUTY: (
        "duty, duty/standby, duty/assist/standby, duty or standby, d/s, duty type, duty mode, "
        "working/standby, redundancy, sparing, configuration, config, arrangement, voting, "
        "duty arrangement, duty configuration, operating mode, operation, mode, status, "
        "redundância, configuração, regime, operação, operação/reserva, redundanz, betriebsart, "
        "betrieb/reserve, betrieb, working, operating"
    ),
    NEED: (
        "need, needed, required, no required, number required, qty required, units required, "
        "min required, minimum required, no duty, duty qty, qty duty, quantity duty, duty units, "
        "no of duty units, qty working, quantity working, necessários, erforderlich, benötigt"
    ),
    STANDBY: (
        "standby, no standby, standby qty, qty standby, quantity standby, standby units, "
        "no of standby units, reserva, reserve"
    ),
    TOTAL_PRICE: (
        "total price, total cost, extended price, extended cost, line total, preço total, "
        "custo total, valor total, gesamtpreis, gesamtkosten"
    ),
}
_VAGUE = {
    TAG: "item no, item number, id, ref, reference, code, código, pos, position",
    NAME: "item, type, equipment type, tipo, typ",
    QUANTITY: "no, nr, number, units",
}
ITEM_NUMBER = re.compile(r"[\d.]+(?:[eE][-+]?\d+)?")


@cache
def list_terms() -> dict[str, Term]:
    """A list's capacities are in many units, so they are not read."""
    terms = {
        name: term
        for name, term in component_terms().items()
        if term.meaning != NAME and term.meaning.key[0] != "capacity"
    }
    for rank, titles in ((Rank.VAGUE, _VAGUE), (Rank.USUAL, _USUAL)):
        for meaning, text in titles.items():
            terms |= terms_of(text, meaning, rank)
    return terms


def settle_columns(header: Header, shared_notes: list[Note]) -> None:
    """Tell by their cells the columns whose titles mean several things, and then settle all."""
    for column in list(header.columns):
        if column.rank == Rank.VAGUE and _numbers_the_rows(header, column):
            header.leave(column, "it numbers the rows")
    has_standby = header.find(STANDBY) is not None
    understood = {}
    for column in [each for each in header.columns if each.meaning == DUTY]:
        texts = header.texts(column.index)
        understood[column.index] = sum(map(is_duty, texts))
        if has_standby and not header.find(NEED) and any(map(ITEM_NUMBER.fullmatch, texts)):
            header.reread(column, NEED)
        elif not understood[column.index] and not _is_surely_duty(column):
            header.leave(column, "it holds no duty words")
    need = header.find(NEED)
    if need and header.find(DUTY) and not header.find(QUANTITY) and not has_standby:
        # On a data sheet, "No. required" is how many to buy.
        header.reread(need, QUANTITY)
    most = max(understood.values(), default=0)
    settle(header, [index for index, count in understood.items() if count == most], shared_notes)
    price = next((each for each in header.columns if each.meaning.gives == "price"), None)
    if price and (total := header.find(TOTAL_PRICE)):
        header.leave(total, f"{shown(price.title)} is read instead")
    refuse_near_misses(header)


def is_duty(text: str) -> bool:
    try:
        return read_duty(text) is not None
    except Mistake:
        return True


def _is_surely_duty(column: Column) -> bool:
    """A bare "Duty" often holds a pump's flow and head."""
    name = squeezed(column.title)
    return column.rank == Rank.MAPPED or any(word in name for word in ("standby", "redundan"))


def _numbers_the_rows(header: Header, column: Column) -> bool:
    numbers = [text for text in header.texts(column.index) if ITEM_NUMBER.fullmatch(text)]
    if column.meaning == QUANTITY:
        # Quantities repeat, and item numbers never do.
        return len(set(numbers)) == len(numbers)
    # The headings of areas often stand in the column of item numbers.
    others = [
        row
        for row in header.rows
        if len(row.texts()) > 1 and not ITEM_NUMBER.fullmatch(row.texts().get(column.index, "0"))
    ]
    return column.meaning in LABELS and len(numbers) > len(others)
