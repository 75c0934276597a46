// SPDX-License-Identifier: GPL-2.0-only

#include "arguments.h"

#include "core/stated-limits.h"
#include "io/csv.h"
#include "io/read/times.h"

#include <algorithm>

namespace ns3::delaysched
{

std::string
Arguments::Text(const std::string& name, const std::string& fallback) const
{
    return Has(name) ? m_values.at(name) : fallback;
}

std::optional<int64_t>
Arguments::Count(const std::string& name, int64_t least, int64_t most) const
{
    if (!Has(name))
    {
        return std::nullopt;
    }
    const Rational number = At(name, [&] { return Rational::Parse(Text(name)); });
    if (number.Denominator() != 1 || number < least || number > most)
    {
        throw InputError(name + ": '" + Text(name) + "' is not a whole number from " +
                         std::to_string(least) + " to " + std::to_string(most));
    }
    return number.Numerator();
}

std::optional<int64_t>
Arguments::CountUpTo(const std::string& name, int64_t limit, const char* what) const
{
    if (Has(name))
    {
        At(name, [&] {
            if (const Rational number = Rational::Parse(Text(name));
                number.Denominator() == 1 && number > 0)
            {
                RequireAtMost(number.Numerator(), limit, what);
            }
        });
    }
    return Count(name, 1, limit);
}

std::optional<double>
Arguments::Number(const std::string& name) const
{
    return Has(name)
               ? std::optional(At(name, [&] { return Rational::Parse(Text(name)).ToDouble(); }))
               : std::nullopt;
}

std::optional<Duration>
Arguments::Time(const std::string& name) const
{
    return Has(name) ? std::optional(At(name, [&] { return ParseDuration(Text(name)); }))
                     : std::nullopt;
}

std::optional<double>
Arguments::Seconds(const std::string& name) const
{
    if (!Has(name))
    {
        return std::nullopt;
    }
    return At(name, [&] { return ParseSeconds(Text(name)); });
}

size_t
Arguments::Choice(const std::string& name, const std::vector<std::string>& choices) const
{
    const auto found = std::find(choices.begin(), choices.end(), Text(name, choices[0]));
    if (found == choices.end())
    {
        std::string message = name + ": '" + Text(name) + "' is not one of";
        for (const std::string& choice : choices)
        {
            message += " " + choice;
        }
        throw InputError(message);
    }
    return found - choices.begin();
}

std::vector<Rational>
Arguments::Fractions(const std::string& name) const
{
    std::vector<Rational> fractions;
    for (const Arguments& item : Each(name))
    {
        fractions.push_back(At(name, [&] { return Rational::Parse(item.Text(name)); }));
    }
    return fractions;
}

std::vector<Arguments>
Arguments::Each(const std::string& name, char separator) const
{
    std::vector<Arguments> items;
    const std::string list = Text(name);
    for (size_t start = 0; Has(name) && start <= list.size();)
    {
        const size_t end = std::min(list.size(), list.find(separator, start));
        items.emplace_back().m_values[name] = Trimmed(list.substr(start, end - start));
        start = end + 1;
    }
    return items;
}

Arguments
Arguments::With(const std::string& name, const std::string& value) const
{
    Arguments more = *this;
    more.m_values[name] = value;
    return more;
}

Arguments
Arguments::Without(const std::vector<std::string>& names) const
{
    Arguments rest = *this;
    for (const std::string& name : names)
    {
        rest.m_values.erase(name);
    }
    return rest;
}

} // namespace ns3::delaysched
