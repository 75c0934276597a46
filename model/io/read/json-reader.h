// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_JSON_READER_H
#define DELAY_SCHED_JSON_READER_H

#include "io/read/names.h"
#include "io/read/numbers.h"

#include <nlohmann/json.hpp>

namespace ns3::delaysched
{

/// A value of a JSON file that knows its place, and names it in every error.
struct JsonValue
{
    const nlohmann::json& raw;
    std::string place{};

    /// To begin a message.
    std::string Where() const
    {
        return place.empty() ? "" : place + ": ";
    }

    /// Requires an object with no other keys than these.
    void AllowKeys(const Strings& keys) const
    {
        REFUSE_IF(!raw.is_object(), Where() + "must be an object with the keys " + Listed(keys));
        for (const auto& item : raw.items())
        {
            REFUSE_IF(!any_of_equal(keys, item.key()),
                      Where() + "unknown key '" + item.key() + "'; the keys here are " +
                          Listed(keys));
        }
    }

    bool Has(const std::string& key) const
    {
        return raw.contains(key);
    }

    /// Whether it has the key, and not null under it.
    bool States(const std::string& key) const
    {
        return Has(key) && !raw[key].is_null();
    }

    JsonValue operator[](const std::string& key) const
    {
        REFUSE_IF(!Has(key), Where() + "the key '" + key + "' is missing");
        return {raw[key], place.empty() ? key : place + "." + key};
    }

    /// An array's items; with a `size`, exactly so many.
    std::vector<JsonValue> Items(std::optional<size_t> size = std::nullopt) const;

    /// None if it lacks the key.
    std::vector<JsonValue> ItemsUnder(const std::string& key) const
    {
        return Has(key) ? (*this)[key].Items() : std::vector<JsonValue>();
    }

    std::string Text() const
    {
        REFUSE_IF(!raw.is_string(), Where() + "must be a string");
        return raw.get<std::string>();
    }

    /// A string or a whole number.
    std::string Name() const
    {
        REFUSE_IF(raw.is_string() && Text().empty(), Where() + "a name must not be empty");
        return raw.is_number_integer() ? raw.dump() : Text();
    }

    /// The index of this name.
    uint32_t Among(const Names& names) const
    {
        return At(place, [&, name = Name()] { return names.IndexOf(name); });
    }

    /// The index of the string among the choices.
    size_t Choice(const Strings& choices) const
    {
        const size_t index = IndexAmong(choices, Text());
        REFUSE_IF(index == choices.size(),
                  Where() + "'" + Text() + "' is not one of " + Listed(choices));
        return index;
    }

    bool Boolean() const
    {
        REFUSE_IF(!raw.is_boolean(), Where() + "must be true or false");
        return raw.get<bool>();
    }

    double Number() const
    {
        REFUSE_IF(!raw.is_number(), Where() + "must be a number");
        return raw.get<double>();
    }

    int64_t Integer(int64_t least, int64_t most) const
    {
        REFUSE_IF(Number() != std::clamp<double>(std::floor(Number()), least, most),
                  Where() + "must be a whole number from " + std::to_string(least) + " to " +
                      std::to_string(most));
        return static_cast<int64_t>(Number());
    }

    /// From 1. \throws LimitError past `limit`, a stated one on `what`
    int64_t CountUpTo(int64_t limit, const char* what) const
    {
        if (raw.is_number_unsigned())
        {
            At(place, [&] { RequireAtMost(raw.get<uint64_t>(), limit, what); });
        }
        return Integer(1, limit);
    }

    /// A number, or a string such as "3/2".
    Rational Fraction() const
    {
        return At(place,
                  [text = raw.is_number() ? raw.dump() : Text()] { return Rational::Parse(text); });
    }

    /// Seconds, or a string such as "423ms".
    Duration Time() const
    {
        REFUSE_IF(!raw.is_number() && !raw.is_string(),
                  Where() + "must be a time, such as \"423ms\"");
        return At(place,
                  [&] { return raw.is_number() ? FromSeconds(Number()) : ParseDuration(Text()); });
    }

    /// The same, as long as a mission may be. A number may be negative.
    Duration MissionTime() const;

    /// A number in the quantity's base unit, or a string such as "25m". It is not negative.
    double Measure(Quantity quantity) const;
};

/// Whether the text opens an object.
bool StartsAsJson(const std::string& text);

/// Whether the file's extension promises JSON.
inline bool
NamedAsJson(const std::string& path)
{
    return IsOneOf(Lowered(std::filesystem::path(path).extension()), ".json|.geojson");
}

/// Parses an object, skipping comments. Refuses deep nesting, a repeated key and a later "format".
nlohmann::json ParseJson(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_JSON_READER_H
