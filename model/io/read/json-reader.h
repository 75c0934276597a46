// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_JSON_READER_H
#define DELAY_SCHED_JSON_READER_H

#include "io/read/names.h"
#include "io/read/roles.h"
#include "io/text-files.h"

#include "ns3/delay-sched-types.h"

#include <nlohmann/json.hpp>

namespace ns3::delaysched
{

/// A value of a JSON file that knows its place, and names it in every error.
class JsonValue
{
  public:
    JsonValue(const nlohmann::json& value, std::string place)
        : m_value(value),
          m_place(std::move(place))
    {
    }

    const nlohmann::json& Raw() const
    {
        return m_value;
    }

    const std::string& Place() const
    {
        return m_place;
    }

    [[noreturn]] void Fail(const std::string& cause) const;

    /// Requires an object with no other keys than these.
    void AllowKeys(const std::vector<std::string>& keys) const;

    bool Has(const std::string& key) const
    {
        return m_value.contains(key);
    }

    JsonValue operator[](const std::string& key) const;
    /// An array's items; with `size`, exactly so many.
    std::vector<JsonValue> Items(std::optional<size_t> size = std::nullopt) const;

    std::string Text() const;
    /// A string or a whole number.
    std::string Name() const;
    /// The index of this name.
    uint32_t Among(const Names& names) const;
    double Number() const;
    int64_t Integer(int64_t least, int64_t most) const;
    /// A number, or a string such as "3/2".
    Rational Fraction() const;
    /// Seconds, or a string such as "423ms".
    Duration Time() const;
    /// A number in the quantity's base unit, or a string such as "25m". It is not negative.
    double Measure(Quantity quantity) const;
    /// The index of the string among the choices.
    size_t Choice(const std::vector<std::string>& choices) const;

  private:
    const nlohmann::json& m_value;
    std::string m_place;
};

/// Whether the text opens an object.
bool StartsAsJson(const std::string& text);
/// Whether the file's extension promises JSON.
bool NamedAsJson(const std::string& path);

/// Parses an object, skipping comments. Refuses deep nesting, a repeated key and a later "format".
nlohmann::json ParseJson(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_JSON_READER_H
