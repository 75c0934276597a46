// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/names.h"

#include "io/csv.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>

namespace ns3::delaysched
{

Names::Names(const std::vector<std::string>& names, std::string kind)
    : m_kind(std::move(kind)),
      m_names(names)
{
    for (uint32_t index = 0; index < names.size(); ++index)
    {
        m_indices.emplace(Composed(names[index]), index);
    }
}

void
Names::Add(const std::string& name)
{
    if (!m_indices.emplace(Composed(name), m_names.size()).second)
    {
        throw InputError("duplicate " + m_kind + " name '" + name + "'");
    }
    m_names.push_back(name);
}

std::optional<uint32_t>
Names::Find(const std::string& name) const
{
    auto found = m_indices.find(Composed(name));
    // CsvText puts an apostrophe before what a spreadsheet would take for a formula.
    if (found == m_indices.end() && name.rfind('\'', 0) == 0)
    {
        found = m_indices.find(Composed(name.substr(1)));
    }
    // Data frames turn the name 21 into 21.0.
    if (found == m_indices.end() && name.size() > 2 &&
        name.find_first_not_of("0123456789") == name.size() - 2 &&
        name.substr(name.size() - 2) == ".0")
    {
        found = m_indices.find(name.substr(0, name.size() - 2));
    }
    return found == m_indices.end() ? std::nullopt : std::optional(found->second);
}

uint32_t
Names::IndexOf(const std::string& name) const
{
    constexpr size_t MOST_NAMES_SHOWN = 20;
    if (const std::optional<uint32_t> index = Find(name))
    {
        return *index;
    }
    const auto similar = std::find_if(m_names.begin(), m_names.end(), [&](const std::string& each) {
        return Folded(each) == Folded(name);
    });
    throw InputError("unknown " + m_kind + " '" + name + "'; " +
                     (similar != m_names.end()
                          ? "is it '" + *similar + "'?"
                          : "the scenario has " + Listed(m_names, MOST_NAMES_SHOWN)));
}

} // namespace ns3::delaysched
