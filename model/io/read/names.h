// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NAMES_H
#define DELAY_SCHED_NAMES_H

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::delaysched
{

/// Finds nodes, or the link form's links, by their names in any Unicode form.
class Names
{
  public:
    explicit Names(const std::vector<std::string>& names, std::string kind = "node");

    /// \throws InputError for a name that is there already
    void Add(const std::string& name);
    std::optional<uint32_t> Find(const std::string& name) const;
    /// \throws InputError that shows the names
    uint32_t IndexOf(const std::string& name) const;

    const std::vector<std::string>& All() const
    {
        return m_names;
    }

  private:
    std::string m_kind;
    std::vector<std::string> m_names;
    std::map<std::string, uint32_t> m_indices;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NAMES_H
