"""What the headings of a cut list or a stock list mean, in several tools and languages."""

import re
import unicodedata
from typing import NamedTuple

from ...errors import InputError
from ...exact import quoted
from ..lengths import unit_named

# Lower case, without accents or spaces. Earlier spellings win where a file has several of a role.
_SPELLINGS = {
    "length": "length len l longueur lange laenge longitud largo lunghezza comprimento lengte "
    "dlugosc delka langd длина 长度 長さ",
    "width": "width w largeur breite ancho anchura larghezza largura breedte szerokosc sirka bredd "
    "ширина 宽度 幅",
    "height": "height h hauteur hohe hoehe alto altura altezza hoogte wysokosc высота 高度 高さ",
    "thickness": "thickness thick t epaisseur dicke starke staerke espesor grosor spessore "
    "espessura dikte grubosc толщина 厚度",
    "count": "quantity qty count copies pieces pcs demand q quantite qte anzahl menge stuck stueck "
    "stk cantidad quantita quantidade aantal ilosc pocet antal количество колво 数量",
    "name": "name partname label designation description part item piece nom bezeichnung benennung "
    "nombre designacion nome designazione descrizione naam nazwa название наименование 名称 名前 "
    "partno no n id",
    "material": "materialname material nomdelamatiere matiere materiau materialbezeichnung "
    "nombredelmaterial nomedelmateriale nomemateriale materiale materiaal материал 材料",
    "rotate": "canrotate rotate rotation mayrotate allowrotation rotatable rotationallowed drehbar "
    "drehen pivoter girar ruota",
    "grain": "oriented grain grained graindirection maserung fil veta venatura",
    "enabled": "enabled active include",
    "profit": "profit value",
    "cost": "cost price prix preis precio prezzo costo",
    "unit": "unit units einheit unite unidad",
    "refused": "stackid stack defect defects copiesmin",
    "other": "type materialtype typedematiere materialtyp materialart notes note comment comments "
    "subassembly area areafinal surface tags",
}
_ROLES = {
    word: (role, rank)
    for role, words in _SPELLINGS.items()
    for rank, word in enumerate(words.split())
}
SIZES = ("length", "width", "height", "thickness")
# The size to cut wins over the plain one, and that over the finished one.
_RAW = {"raw", "cutting", "cut", "rough", "debit", "roh", "zuschnitt", "cruda", "crudo", "bruto"}
_RAW |= {"bruta", "grezzo", "grezza"}
_FINISHED = {"final", "finished", "fini", "finie", "fertig", "finito", "finita"}


class Column(NamedTuple):
    index: int  # type: ignore[assignment]  # hides tuple.index
    heading: str
    unit: str = ""


class Header(NamedTuple):
    columns: dict[str, Column]
    unknown: list[str]  # headings without a meaning here
    repeated: list[str]  # roles that two headings claim equally

    @property
    def axes(self) -> tuple[str, ...]:
        """The roles along x and y; fewer than two if this is no header."""
        return tuple(role for role in SIZES[:3] if role in self.columns)[:2]


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c)))


def _meaning(heading: str) -> tuple[str, int, str] | None:
    """The role, a rank among headings of that role, and the unit."""
    words = _words(re.sub(r"[(\[（［【].*", "", heading[:200]))
    extras = _words(heading[:200])[len(words) :]
    units = [unit for word in words[1:] + extras if (unit := unit_named(word))]
    quality = -100 if _RAW & {*words, *extras} else 100 if _FINISHED & {*words, *extras} else 0
    if "".join(words) in _ROLES and _ROLES["".join(words)][0] not in SIZES:
        return *_ROLES["".join(words)], ""
    core = [w for w in words if w not in _RAW | _FINISHED | {"part"} and not unit_named(w)]
    role, rank = _ROLES.get("".join(core), ("", 0))
    unit = units[-1] if units else "in" if '"' in heading else ""
    return (role, rank + quality, unit) if role in SIZES else None


def read_header(cells: list[str]) -> Header:
    best: dict[str, tuple[int, Column]] = {}
    unknown, ties = [], {}
    for index, heading in enumerate(cells):
        if not (meaning := _meaning(heading)):
            unknown += [heading] * bool(heading)
            continue
        role, rank, unit = meaning
        if role not in best or rank < best[role][0]:
            best[role] = rank, Column(index, heading, unit)
        elif rank == best[role][0] and role not in ("other", "name"):
            ties[role] = rank
    repeated = [role for role, rank in ties.items() if rank == best[role][0]]
    return Header({role: column for role, (_, column) in best.items()}, unknown, repeated)


def header_from_option(text: str) -> Header:
    header = read_header([name.strip() for name in text.split(",")])
    unknown = [name for name in header.unknown if name != "-"]
    if unknown or header.repeated or len(header.axes) < 2:
        raise InputError(
            "--columns: expected the columns in order, such as name,length,width,count, with - for "
            f"one to skip, not {quoted(text)}"
        )
    return header._replace(unknown=[])
