// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NAMES_H
#define DELAY_SCHED_NAMES_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

/// Finds nodes, or the link form's links, by their names in any Unicode form.
class Names
{
  public:
    explicit Names(const Strings& names, std::string kind = "node")
        : m_kind(std::move(kind)),
          m_names(names)
    {
        for (uint32_t index = 0; index < names.size(); ++index)
        {
            m_indices.emplace(Composed(names[index]), index);
        }
        // A table's cells lose the spaces at their ends.
        for (uint32_t index = 0; index < names.size(); ++index)
        {
            const auto [entry, isNew] = m_trimmed.emplace(Composed(Trimmed(names[index])), index);
            if (!isNew)
            {
                entry->second.reset();
            }
        }
    }

    /// \throws InputError for a name that is there already
    void Add(const std::string& name)
    {
        const bool isNew = m_indices.emplace(Composed(name), m_names.size()).second;
        REFUSE_IF(!isNew, "duplicate " + m_kind + " name '" + name + "'");
        m_names.push_back(name);
    }

    std::optional<uint32_t> Find(const std::string& name) const
    {
        // CsvText puts an apostrophe before what a spreadsheet would take for a formula, and data
        // frames turn the name 21 into 21.0.
        const size_t digits = std::min(name.size(), name.find_first_not_of(DIGITS));
        const std::optional<uint32_t> found = FindAsWritten(name);
        if (!found && (name[0] == '\'' || (digits > 0 && name.substr(digits) == ".0")))
        {
            return FindAsWritten(digits == 0 ? name.substr(1) : name.substr(0, digits));
        }
        return found;
    }

    /// The first name that differs from this one by no more than a slip, such as its case.
    std::optional<uint32_t> FindAlike(const std::string& name) const
    {
        const std::string folded = Folded(name);
        const auto like = boost::find_if(m_names, [&](auto& it) { return Folded(it) == folded; });
        return like == m_names.end() ? std::nullopt
                                     : std::optional<uint32_t>(like - m_names.begin());
    }

    /// \throws InputError that shows the names
    uint32_t IndexOf(const std::string& name) const
    {
        constexpr size_t MOST_NAMES_SHOWN = 20;
        if (const std::optional<uint32_t> index = Find(name))
        {
            return *index;
        }
        const std::optional<uint32_t> like = FindAlike(name);
        throw InputError("unknown " + m_kind + " '" + name + "'; " +
                         (like ? "is it '" + m_names[*like] + "'?"
                               : "the scenario has " + Listed(m_names, MOST_NAMES_SHOWN)));
    }

    const Strings& All() const
    {
        return m_names;
    }

  private:
    std::optional<uint32_t> FindAsWritten(const std::string& name) const
    {
        if (const auto found = m_indices.find(Composed(name)); found != m_indices.end())
        {
            return found->second;
        }
        const auto found = m_trimmed.find(Composed(Trimmed(name)));
        return found == m_trimmed.end() ? std::nullopt : found->second;
    }

    std::string m_kind;
    Strings m_names;
    std::map<std::string, uint32_t> m_indices;
    std::map<std::string, std::optional<uint32_t>> m_trimmed; ///< none where two names are alike
};

/// 1, 2, 3 and so on, for nodes without names.
inline Strings
NumberedNames(size_t count)
{
    Strings names;
    for (size_t number = 1; number <= count; ++number)
    {
        names.push_back(std::to_string(number));
    }
    return names;
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NAMES_H
