// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/json-reader.h"

#include "core/stated-limits.h"
#include "io/read/sheet.h"

#include <cmath>
#include <filesystem>
#include <set>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

using Json = nlohmann::json;

constexpr int MAX_JSON_DEPTH = 32;

/// A first pass, which keeps nothing, for what the parser would accept silently.
void
VetJson(const std::string& text)
{
    std::vector<std::set<std::string>> keys(MAX_JSON_DEPTH + 1);
    std::string under;
    const auto vet = [&](int depth, Json::parse_event_t event, const Json& parsed) {
        if (event == Json::parse_event_t::key)
        {
            const auto& key = parsed.get_ref<const std::string&>();
            if (!keys[depth].insert(key).second)
            {
                throw InputError("the key '" + key + "' appears twice in one object" +
                                 (depth > 1 ? under : ""));
            }
            under = depth == 1 ? ", under '" + key + "'" : under;
        }
        else if (event == Json::parse_event_t::object_start ||
                 event == Json::parse_event_t::array_start)
        {
            if (depth == MAX_JSON_DEPTH)
            {
                throw InputError("the JSON is nested more than " + std::to_string(depth) + " deep" +
                                 under);
            }
            keys[depth + 1].clear();
        }
        return false;
    };
    try
    {
        std::ignore = Json::parse(text, vet, true, true);
    }
    catch (const Json::exception& error)
    {
        const std::string message = error.what();
        throw InputError("not valid JSON: " + message.substr(message.find("] ") + 2, 300) +
                         (message.find(" line ") == std::string::npos ? under : ""));
    }
}

} // namespace

void
JsonValue::Fail(const std::string& cause) const
{
    throw InputError(m_place.empty() ? cause : m_place + ": " + cause);
}

void
JsonValue::AllowKeys(const std::vector<std::string>& keys) const
{
    if (!m_value.is_object())
    {
        Fail("must be an object with the keys " + Listed(keys));
    }
    for (const auto& item : m_value.items())
    {
        if (std::find(keys.begin(), keys.end(), item.key()) == keys.end())
        {
            Fail("unknown key '" + item.key() + "'; the keys here are " + Listed(keys));
        }
    }
}

JsonValue
JsonValue::operator[](const std::string& key) const
{
    if (!Has(key))
    {
        Fail("the key '" + key + "' is missing");
    }
    return {m_value[key], m_place.empty() ? key : m_place + "." + key};
}

std::vector<JsonValue>
JsonValue::Items(std::optional<size_t> size) const
{
    if (!m_value.is_array())
    {
        Fail("must be an array");
    }
    if (size && m_value.size() != *size)
    {
        Fail("has " + std::to_string(m_value.size()) + " entries, but needs " +
             std::to_string(*size));
    }
    At(m_place, [&] { RequireAtMost(m_value.size(), 2000000, "entries"); });
    std::vector<JsonValue> items;
    for (const Json& item : m_value)
    {
        items.emplace_back(item, m_place + "[" + std::to_string(items.size()) + "]");
    }
    return items;
}

std::string
JsonValue::Text() const
{
    if (!m_value.is_string())
    {
        Fail("must be a string");
    }
    return m_value.get<std::string>();
}

std::string
JsonValue::Name() const
{
    std::string name = m_value.is_number_integer() ? m_value.dump() : Text();
    if (name.empty())
    {
        Fail("a name must not be empty");
    }
    return name;
}

uint32_t
JsonValue::Among(const Names& names) const
{
    return At(m_place, [&, name = Name()] { return names.IndexOf(name); });
}

double
JsonValue::Number() const
{
    if (!m_value.is_number())
    {
        Fail("must be a number");
    }
    return m_value.get<double>();
}

int64_t
JsonValue::Integer(int64_t least, int64_t most) const
{
    const double number = Number();
    if (number != std::floor(number) || number < static_cast<double>(least) ||
        number > static_cast<double>(most))
    {
        Fail("must be a whole number from " + std::to_string(least) + " to " +
             std::to_string(most));
    }
    return static_cast<int64_t>(number);
}

Rational
JsonValue::Fraction() const
{
    const std::string text = m_value.is_number() ? m_value.dump() : Text();
    return At(m_place, [&] { return Rational::Parse(text); });
}

Duration
JsonValue::Time() const
{
    if (!m_value.is_number() && !m_value.is_string())
    {
        Fail("must be a time, such as \"423ms\"");
    }
    return At(m_place,
              [&] { return m_value.is_number() ? FromSeconds(Number()) : ParseDuration(Text()); });
}

double
JsonValue::Measure(Quantity quantity) const
{
    const auto [digits, factor] =
        WithoutUnit(m_value.is_string() ? Text() : m_value.dump(), quantity);
    const std::optional<double> number = ReadNumber(digits, '.');
    if (!number || *number < 0 || digits.find(',') != std::string::npos ||
        !std::isfinite(*number * factor.value_or(1)))
    {
        Fail("must be a finite number that is not negative, as in " +
             std::string(quantity == Quantity::LENGTH
                             ? "25 or 25m"
                             : (quantity == Quantity::SPEED ? "15 or 15m/s" : "0.9 or 90%")) +
             ", but is " +
             m_value.dump(-1, ' ', false, Json::error_handler_t::replace).substr(0, 60));
    }
    return *number * factor.value_or(1);
}

size_t
JsonValue::Choice(const std::vector<std::string>& choices) const
{
    const auto found = std::find(choices.begin(), choices.end(), Text());
    if (found == choices.end())
    {
        Fail("'" + Text() + "' is not one of " + Listed(choices));
    }
    return found - choices.begin();
}

bool
StartsAsJson(const std::string& text)
{
    size_t first = text.find_first_not_of(" \t\n");
    while (first < text.size() && text[first] == '/' &&
           (text[first + 1] == '/' || text[first + 1] == '*'))
    {
        const size_t end = text.find(text[first + 1] == '/' ? "\n" : "*/", first + 2);
        first =
            text.find_first_not_of(" \t\n",
                                   end == std::string::npos || text[end] == '\n' ? end : end + 2);
    }
    if (first == std::string::npos || text[first] != '{')
    {
        return false;
    }
    // A table's title may start with a brace too.
    const size_t second = std::min(text.size(), text.find_first_not_of(" \t", first + 1));
    return second == text.size() || text.find_first_of("\"'}/\n", second) == second;
}

bool
NamedAsJson(const std::string& path)
{
    const std::string extension = Lowered(std::filesystem::path(path).extension());
    return extension == ".json" || extension == ".geojson";
}

Json
ParseJson(const std::string& text)
{
    VetJson(text);
    Json document = Json::parse(text, nullptr, true, true);
    if (!document.is_object())
    {
        throw InputError("the top level must be a JSON object");
    }
    if (const JsonValue root(document, ""); root.Has("format") && root["format"].Number() != 1)
    {
        root["format"].Fail(document["format"].dump() + " is unknown; this version reads format 1");
    }
    return document;
}

} // namespace ns3::delaysched
