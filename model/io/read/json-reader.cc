// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/json-reader.h"

#include "io/read/size-limits.h"
#include "io/read/times.h"

namespace ns3::delaysched
{

namespace
{

using Json = nlohmann::json;

constexpr int MAX_JSON_DEPTH = 32;
constexpr size_t MAX_JSON_ENTRIES = 2000000;

/// A first pass, which keeps nothing, for what the parser would accept silently.
void
VetJson(const std::string& text)
{
    using Event = Json::parse_event_t;
    std::vector<std::set<std::string>> keys(MAX_JSON_DEPTH + 1);
    std::string under;
    const auto vet = [&](int depth, Event event, const Json& parsed) {
        if (event == Event::key)
        {
            const auto& key = parsed.get_ref<const std::string&>();
            const bool isNew = keys[depth].insert(key).second;
            REFUSE_IF(!isNew,
                      "the key '" + key + "' appears twice in one object" +
                          (depth > 1 ? under : ""));
            if (depth == 1)
            {
                under = ", under '" + key + "'";
            }
        }
        else if (event == Event::object_start || event == Event::array_start)
        {
            REFUSE_IF(depth == MAX_JSON_DEPTH,
                      "the JSON is nested more than " + std::to_string(depth) + " deep" + under);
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

std::vector<JsonValue>
JsonValue::Items(std::optional<size_t> size) const
{
    REFUSE_IF(!raw.is_array(), Where() + "must be an array");
    REFUSE_IF(size && raw.size() != *size,
              Where() + "has " + std::to_string(raw.size()) + " entries, but needs " +
                  std::to_string(*size));
    At(place, [&] { RequireAtMost(raw.size(), MAX_JSON_ENTRIES, "entries"); });
    std::vector<JsonValue> items;
    for (const Json& item : raw)
    {
        items.push_back({item, place + "[" + std::to_string(items.size()) + "]"});
    }
    return items;
}

Duration
JsonValue::MissionTime() const
{
    REFUSE_IF(!raw.is_number() && !raw.is_string(), Where() + "must be a time, such as \"20min\"");
    return At(place,
              [&] { return TimeInMission(raw.is_number() ? Number() : ParseSeconds(Text())); });
}

double
JsonValue::Measure(Quantity quantity) const
{
    const std::string written = raw.dump(-1, ' ', false, Json::error_handler_t::replace);
    const auto [digits, factor] = WithoutUnit(raw.is_string() ? Text() : written, quantity);
    const double value = ReadNumber(digits, ".").value_or(-1) * factor.value_or(1);
    const char* example = quantity == Quantity::SPEED ? "15 or 15m/s" : "0.9 or 90%";
    REFUSE_IF(value < 0 || HasAnyOf(digits, ",") || !std::isfinite(value),
              Where() + "must be a finite number that is not negative, as in " +
                  (quantity == Quantity::LENGTH ? "25 or 25m" : example) + ", but is " +
                  written.substr(0, 60));
    return value;
}

bool
StartsAsJson(const std::string& text)
{
    const auto after = [&](size_t at) {
        return std::min(text.size(), text.find_first_not_of(" \t\n", at));
    };
    size_t first = after(0);
    while (text.compare(first, 2, "//") == 0 || text.compare(first, 2, "/*") == 0)
    {
        const std::string_view closing = text[first + 1] == '/' ? "\n" : "*/";
        first = after(std::min(text.size(), text.find(closing, first + 2)) + closing.size());
    }
    // A table's title may start with a brace too.
    const size_t second = text.find_first_not_of(" \t", first + 1);
    return text[first] == '{' && text.find_first_of("\"'}/\n", second) == second;
}

Json
ParseJson(const std::string& text)
{
    RequireFewJsonValues(text);
    VetJson(text);
    Json document = Json::parse(text, nullptr, true, true);
    REFUSE_IF(!document.is_object(), "the top level must be a JSON object");
    REFUSE_IF(document.contains("format") && JsonValue{document}["format"].Number() != 1,
              "format: " + document["format"].dump() + " is unknown; this version reads format 1");
    return document;
}

} // namespace ns3::delaysched
