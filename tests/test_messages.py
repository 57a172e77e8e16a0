from kunyedesk.messages import Label, Message, Translator, UserError


def test_values_are_translated_too():
    message = Message("These arguments are missing: {names}", names=[Label("title", "eser adı"), Message("options"), 3])
    assert Translator("en")(message) == "These arguments are missing: title, options, 3"
    assert Translator("tr")(message) == "Şu argümanlar eksik: eser adı, seçenekler, 3"


def test_braces_in_a_value_stay_text():
    assert Translator("tr")("{name} needs a value.", name="{dollar}") == "{dollar} için bir değer gerekiyor."


def test_a_users_error_reads_as_english():
    assert str(UserError(Message("{name} needs a value.", name="-o"))) == "-o needs a value."
