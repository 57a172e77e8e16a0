"""Made-up catalogues in the house style: `python -m tests.benchmarks.records COUNT FILE`.

The words are model-labelled, and the people and books that they combine into are not real. About one record in ten
has a fault, one in fifty repeats an earlier book, and one in fifty is another edition of one.
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

from kunyedesk.marc import formats
from kunyedesk.marc.record import Field, Record


def _words(text):
    return [word.replace("_", " ") for word in text.split()]


def _pairs(text):
    return [tuple(word.split("=")) for word in _words(text)]


GIVEN = {
    "tur": _words(
        "Ahmet Ayşe Barış Çağla Cem Deniz Ebru Emre Fatma Gökhan Gül Hakan Işıl İbrahim İpek Kâmil Leyla Mehmet Nazlı "
        "Oğuz Ömer Özge Pınar Rıza Selin Şebnem Şükrü Tuğba Uğur Ülkü Veli Yağmur Zeynep Sinan Nur Murat Esin Orhan"
    ),
    "eng": _words(
        "Alice Brian Carol David Emma Frank Grace Henry Irene James Karen Louis Mary Noah Olive Peter Ruth Zoë"
    ),
}
STEMS = {
    "tur": _words(
        "Ak Al Ay Bal Boz Can Çam Çelik Dağ Demir Er Gök Gül Gün Işık İl Kara Kaya Kılıç Koç Kurt Öz Sarı Say Şen Taş "
        "Tok Tun Türk Ulu Ün Yal Yıldız Yüce Ata Bay Çetin Doğan Ek Göz"
    ),
    "eng": _words("Ash Black Brad Cald Dun East Fair Green Hart King Lang Mar New Oak Pen Red Stan Thorn Wake Whit"),
}
ENDINGS = {
    "tur": _words(
        "al alp an ay baş bulut can dal demir doğan el er gil han kan kaya lar man oğlu ok soy su tekin türk"
    ),
    "eng": _words("bridge brook bury by combe croft dale field ford ham ley man more son stead ton well wick wood"),
}
PLACES = {
    "tur": [(name, "tu ") for name in _words("İstanbul İstanbul İstanbul Ankara Ankara İzmir Bursa Konya Eskişehir")],
    "eng": [("London", "enk"), ("Oxford", "enk"), ("New York", "nyu"), ("Chicago", "ilu")],
}
HOUSES = {"tur": ["Yayınları", "Yayınevi", "Kitabevi", "Yayıncılık"], "eng": ["Press", "Books", "Publishing"]}
SUBJECTS = _pairs(
    "Eğitim=Education=LB Felsefe=Philosophy=B Psikoloji=Psychology=BF Ahlak=Ethics=BJ Din=Religion=BL İslam=Islam=BP "
    "Arkeoloji=Archaeology=CC Coğrafya=Geography=G Folklor=Folklore=GR Spor=Sports=GV İktisat=Economics=HB "
    "Sanayi=Industries=HD Ulaşım=Transportation=HE Ticaret=Commerce=HF Bankacılık=Banks_and_banking=HG "
    "Sosyoloji=Sociology=HM Kadınlar=Women=HQ Aile=Families=HQ Kentleşme=Urbanization=HT Demokrasi=Democracy=JC "
    "Göç=Emigration_and_immigration=JV Diplomasi=Diplomacy=JZ Hukuk=Law=K Müzik=Music=ML Sanat=Art=N "
    "Mimarlık=Architecture=NA Resim=Painting=ND Dilbilim=Linguistics=P Tiyatro=Theater=PN Gazetecilik=Journalism=PN "
    "Matematik=Mathematics=QA Gökbilim=Astronomy=QB Fizik=Physics=QC Kimya=Chemistry=QD Jeoloji=Geology=QE "
    "Ekoloji=Ecology=QH Botanik=Botany=QK Kuşlar=Birds=QL Balıklar=Fishes=QL Tıp=Medicine=R Hemşirelik=Nursing=RT "
    "Tarım=Agriculture=S Ormancılık=Forests_and_forestry=SD Mühendislik=Engineering=TA Elektronik=Electronics=TK "
    "Madencilik=Mineral_industries=TN Aşçılık=Cooking=TX Denizcilik=Navigation=VK Kütüphaneler=Libraries=Z"
)
ASPECTS = _pairs(
    "Tarih=History Araştırma=Research Felsefe=Philosophy Yöntembilim=Methodology Toplumsal_yönler=Social_aspects "
    "Ekonomik_yönler=Economic_aspects Öğrenim_ve_öğretim=Study_and_teaching Yönetim=Management"
)
COUNTRIES = _pairs("Türkiye=Turkey Avrupa=Europe Almanya=Germany Fransa=France İran=Iran Mısır=Egypt Çin=China")
TITLE_WORDS = {
    "tur": _words(
        "zaman yol ışık gölge deniz şehir toplum düşünce değişim bellek kimlik iktidar emek doğa insan dil kültür "
        "gelenek bilgi yöntem kuram çağ sınır düzen özgürlük adalet umut yolculuk rüzgâr toprak ateş su ses söz yazı "
        "çocukluk gençlik savaş barış devlet birey anlam biçim yapı süreç dönüşüm köprü kapı ayna bahçe ırmak dağ ada "
        "gece sabah güz hikâye öykü soru sorun çözüm ölçü denge güç inanç akıl duygu miras gelecek geçmiş yaşam ölüm"
    ),
    "eng": _words(
        "time roads light shadows oceans cities society thought change memory identity power labour nature people "
        "language culture tradition knowledge method theory borders order freedom justice hope journeys wind land fire "
        "water voices words writing childhood youth war peace states meaning form structure bridges mirrors gardens "
        "rivers islands questions problems measure balance belief reason feeling heritage futures life death empire"
    ),
}
PATTERNS = {
    "tur": ["{} ve {}", "{}, {} ve {}", "{} ile {} arasında {}", "{} üzerine", "{} için {} ve {}"],
    "eng": ["{} and {}", "{}, {} and {}", "{} between {} and {}", "{} without {}", "{} in {} and {}"],
}
NOTES = _words("Dizin_var. Ekler_var. Sözlük_var. Kapak_adı_farklıdır. Yazarın_özgeçmişi_var.")
_PLAIN = str.maketrans("ÇĞİÖŞÜÂçğıöşüâë", "CGIOSUAcgiosuae")


def records(count: int, seed: int = 1) -> Iterator[Record]:
    """The same records for the same count and seed. A few names and publishers are common, and most are rare."""
    chance = random.Random(seed)
    people = {language: [_person(chance, language) for _ in range(count // 3 + 5)] for language in GIVEN}
    houses = {language: [_house(chance, language, number) for number in range(900)] for language in GIVEN}
    for number in range(count):
        roll = chance.random()
        book = chance.randrange(number) if number and roll < 0.04 else number
        record = _book(random.Random(seed << 32 | book), book, number, people, houses, reissued=0.02 <= roll < 0.04)
        yield _spoiled(chance, record) if chance.random() < 0.1 else record


def write(path: Path, count: int) -> None:
    with path.open("wb") as file:
        file.writelines(formats.write(records(count), formats.format_for(path)))


def _skewed(chance, choices):
    return choices[int(len(choices) * chance.random() ** 2.5)]


def _surname(chance, language):
    return chance.choice(STEMS[language]) + chance.choice(ENDINGS[language])


def _person(chance, language):
    given = " ".join(chance.sample(GIVEN[language], chance.choice((1, 1, 2))))
    born = chance.randrange(1880, 1975)
    dates = chance.choice(("", f"{born}-", f"{born}-{min(born + chance.randrange(45, 90), 2024)}"))
    return _surname(chance, language), given, dates


def _house(chance, language, number):
    name = f"{_surname(chance, language)} {chance.choice(HOUSES[language])}"
    prefix = f"{chance.choice(('975', '605'))}{number + 100}" if language == "tur" else f"0{number + 100}"
    return name, prefix, *chance.choice(PLACES[language])


def _isbn(prefix, serial, year):
    body = prefix + str(serial).zfill(9)[len(prefix) :]
    if year < 2007:
        return body + "0123456789X"[sum(place * int(digit) for place, digit in enumerate(body, 1)) % 11]
    body = "978" + body
    return body + str(-sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(body)) % 10)


def _name(tag, person):
    surname, given, dates = person
    if not dates:
        return Field.of(tag, "1 ", ("a", f"{surname}, {given}."))
    return Field.of(tag, "1 ", ("a", f"{surname}, {given},"), ("d", dates if dates.endswith("-") else dates + "."))


def _phrase(chance, language):
    return chance.choice(PATTERNS[language]).format(*chance.sample(TITLE_WORDS[language], 3))


def _capital(text):
    return ("İ" if text[0] == "i" else text[0].upper()) + text[1:]


def _headings(chance, subject):
    parts = [("a", subject)]
    if chance.random() < 0.6:
        parts.append(("z", chance.choice(COUNTRIES)))
    if chance.random() < 0.6:
        parts.append(("x", chance.choice(ASPECTS)))
    for side in (0, 1):
        *first, (code, last) = [(code, pair[side]) for code, pair in parts]
        yield Field.of("650", "  ", *first, (code, last + "."))


def _book(chance, book, number, people, houses, reissued):
    language = "tur" if chance.random() < 0.75 else "eng"
    authors = [_skewed(chance, people[language]) for _ in range(chance.choice((1, 1, 1, 2, 3)))]
    house, prefix, place, country = _skewed(chance, houses[language])
    subjects = chance.sample(SUBJECTS, 3)
    year, edition = chance.randrange(1985, 2022) + 3 * reissued, chance.choice((1, 1, 1, 2, 3)) + reissued
    cutter = f".{authors[0][0][0].translate(_PLAIN)}{chance.randrange(2, 10)}{chance.randrange(2, 10)}"
    shelf = (("a", f"{subjects[0][2]}{chance.randrange(1, 999)}"), ("b", f"{cutter} {year}"))
    names = ", ".join(f"{given} {surname}" for surname, given, _dates in authors)
    title = (("a", _capital(_phrase(chance, language)) + " :"), ("b", _phrase(chance, language) + " /"))
    ordinal = ("1st", "2nd", "3rd", "4th")[edition - 1]
    fields = [
        Field.control("001", f"kd{number + 1:07}"),
        Field.control("005", f"2024{chance.randrange(1, 13):02}15093000.0"),
        Field.control("008", f"240115s{year}    {country}      b    001 0 {language} d"),
        Field.of("020", "  ", ("a", _isbn(prefix, number if reissued else book, year))),
        Field.of("040", "  ", ("a", "TR-KD"), ("b", "tur"), ("c", "TR-KD")),
        Field.of("050", "  ", *shelf),
        Field.of("090", "  ", *shelf),
        _name("100", authors[0]),
        Field.of("245", "10", *title, ("c", names + ".")),
        Field.of("250", "  ", ("a", f"{edition}. baskı." if language == "tur" else f"{ordinal} ed.")),
        Field.of("260", "  ", ("a", place + " :"), ("b", house + ","), ("c", f"{year}.")),
        Field.of("300", "  ", ("a", f"{chance.randrange(60, 900)} s. ;"), ("c", f"{chance.randrange(18, 29)} cm.")),
    ]
    if chance.random() < 0.4:
        fields.append(Field.of("440", " 2", ("a", house + " ;"), ("v", f"{chance.randrange(1, 900)}.")))
    if chance.random() < 0.5:
        fields.append(Field.of("500", "  ", ("a", chance.choice(NOTES))))
    fields.append(Field.of("504", "  ", ("a", "Kaynakça ve dizin var.")))
    fields += [heading for subject in subjects for heading in _headings(chance, subject)]
    fields += [_name("700", person) for person in authors[1:]]
    fields.append(
        Field.of(
            "952",
            "  ",
            ("a", "Merkez Kütüphane"),
            ("c", "Genel koleksiyon"),
            ("e", "Satın alma"),
            ("p", f"{number:012}"),
            ("d", f"{year + 1}-03-15"),
            ("y", "Kitap"),
        )
    )
    return Record("00000nam a2200000 a 4500", tuple(fields))


def _spoiled(chance, record):
    tag, spoil = chance.choice(
        (
            ("020", lambda text: text[:-1] + ("1" if text[-1] == "0" else "0")),
            ("100", lambda text: text.translate(_PLAIN)),
            ("245", lambda text: text.removesuffix(" :")),
            ("245", lambda text: text.replace(" ", "  ", 1)),
            ("260", lambda text: text.removesuffix(" :")),
            ("300", lambda text: text.replace(" s.", " sayfa")),
            ("650", None),
            ("090", None),
        )
    )
    index, field = next((index, field) for index, field in enumerate(record.fields) if field.tag == tag)
    return record.replaced(index, *([field.with_value(0, spoil(field.subfields[0].value))] if spoil else []))


if __name__ == "__main__":
    write(Path(sys.argv[2]), int(sys.argv[1]))
