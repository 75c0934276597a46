// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/read/link-directory.h"
#include "io/read/schedule-forms.h"
#include "io/read/sheet.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// '0' or '1' for 0, 1, 1.0, TRUE and their like; otherwise 0.
char
BitIn(const std::string& cell)
{
    if (cell.size() == 1)
    {
        return cell[0] == '0' || cell[0] == '1' ? cell[0] : '\0';
    }
    if (const std::string word = Lowered(cell); word == "true" || word == "false")
    {
        return word == "true" ? '1' : '0';
    }
    const double number = cell.find_first_of(".,eE") == 1
                              ? ReadNumber(Replaced(cell, {{",", "."}}), '.').value_or(-1)
                              : -1;
    return number == 1 ? '1' : (number == 0 ? '0' : '\0');
}

bool
IsRunOfBits(const std::string& cell)
{
    return !cell.empty() && cell.find_first_not_of("01") == std::string::npos;
}

bool
IsBits(const std::string& cell)
{
    return BitIn(cell) != 0 || IsRunOfBits(cell);
}

/// Such as "-", or "-2" for a slot in which the node receives from node 2.
bool
IsDash(const std::string& cell, const Names& nodes)
{
    return !nodes.Find(cell) && (cell == "-" || cell == "." || cell == "-1" ||
                                 (cell[0] == '-' && nodes.Find(cell.substr(1))));
}

/// A title or a header, and not a row of the matrix with a slip in it.
bool
IsCaption(const CsvRow& row, const Names& nodes)
{
    const std::vector<std::string>& cells = row.fields;
    if (cells.size() >= 3 && CountsUp(row, 0))
    {
        return true;
    }
    const auto bits = static_cast<size_t>(std::count_if(cells.begin() + 1, cells.end(), IsBits));
    const bool mistyped =
        cells[0].find_first_of("01") == 0 && cells[0].find(' ') == std::string::npos;
    return !nodes.Find(cells[0]) && !IsBits(cells[0]) && !mistyped && !IsDash(cells[0], nodes) &&
           cells[0] != "*" && (2 * bits < cells.size() || CountsUp(row, 1));
}

class NodeMatrix
{
  public:
    NodeMatrix(const std::string& text, const Deployment& deployment)
        : m_deployment(deployment),
          m_links(deployment),
          m_rows(SplitMatrix(text))
    {
        const Names& nodes = m_links.Nodes();
        const auto first = std::find_if_not(m_rows.begin(), m_rows.end(), [&](const CsvRow& row) {
            return IsCaption(row, nodes);
        });
        const bool headed =
            first != m_rows.begin() && CountsUp(*(first - 1), 1) && !CountsUp(*(first - 1), 0);
        m_rows.erase(m_rows.begin(), first);
        // Names such as 0 and 1 look like slots, and any name like a destination.
        size_t words = 0;
        bool inPlace = false;
        bool hasOnes = false;
        std::set<uint32_t> firsts;
        for (const CsvRow& row : m_rows)
        {
            const std::vector<std::string>& cells = row.fields;
            words += BitIn(cells[0]) == 0 && cells.size() > 1 ? 1 : 0;
            if (const std::optional<uint32_t> node = nodes.Find(cells[0]))
            {
                firsts.insert(*node);
                inPlace = inPlace || *node == static_cast<size_t>(&row - m_rows.data());
            }
            const auto rest = cells.begin() + (cells.size() > 1 ? 1 : 0);
            m_hasBits = m_hasBits || std::all_of(rest, cells.end(), IsBits);
            for (auto cell = rest; cell != cells.end(); ++cell)
            {
                m_ofDestinations =
                    m_ofDestinations || (!IsBits(*cell) && (nodes.Find(*cell) || *cell == "*"));
                m_hasDashes = m_hasDashes || IsDash(*cell, nodes);
                hasOnes = hasOnes || (IsBits(*cell) &&
                                      Lowered(*cell).find_first_of("1t") != std::string::npos);
            }
        }
        const bool allNames = firsts.size() == m_rows.size();
        // No node sends to itself, so one name in its own row shows a column of names.
        const bool surelyNamed =
            allNames && (inPlace || headed || m_rows.size() != nodes.All().size());
        m_ofDestinations =
            m_ofDestinations ||
            (words > 0 && !firsts.empty() &&
             (allNames ? !surelyNamed && !hasOnes : 2 * words <= m_rows.size() || !hasOnes) &&
             std::all_of(m_rows.begin(), m_rows.end(), [&](const CsvRow& row) {
                 return row.fields[0] == "0" || IsDash(row.fields[0], nodes) ||
                        nodes.Find(row.fields[0]);
             }));
        m_named =
            m_ofDestinations ? surelyNamed : 2 * words > m_rows.size() || (words > 0 && allNames);
    }

    std::optional<WrittenSchedule> Read() const
    {
        if (!m_hasBits && !m_ofDestinations)
        {
            return std::nullopt;
        }
        const std::vector<uint32_t> nodes = NodesOfRows();
        std::optional<Schedule> schedule;
        for (size_t index = 0; index < m_rows.size(); ++index)
        {
            At("line " + std::to_string(m_rows[index].line), [&] {
                const std::vector<std::optional<uint32_t>> links =
                    LinksIn(m_rows[index], nodes[index]);
                const auto period = static_cast<int64_t>(links.size());
                Schedule& all =
                    schedule ? *schedule : schedule.emplace(m_deployment.links.size(), period);
                if (period != all.Period())
                {
                    throw InputError("has " + std::to_string(period) +
                                     " slots, but the first row has " +
                                     std::to_string(all.Period()) + "; write 0 in each idle slot");
                }
                for (int64_t slot = 0; slot < period; ++slot)
                {
                    if (const std::optional<uint32_t>& link = links[slot])
                    {
                        all.Set(*link, slot);
                    }
                }
            });
        }
        SlotFor(m_deployment);
        WrittenSchedule written;
        written.file.schedule = std::move(schedule.value());
        written.form = std::string("a matrix of ") +
                       (m_ofDestinations ? "destinations" : "0 and 1") + " with a row per node, " +
                       (m_named ? "named by its first cell" : "in the scenario's order");
        return written;
    }

  private:
    /// Without names, the rows are those of all nodes, or of all that have a link, in their order.
    std::vector<uint32_t> NodesOfRows() const
    {
        const size_t count = m_deployment.nodes.size();
        std::vector<uint32_t> nodes;
        for (uint32_t node = 0; node < count; ++node)
        {
            nodes.insert(nodes.end(),
                         m_rows.size() == count || !m_links.LinksFrom(node).empty() ? 1 : 0,
                         node);
        }
        // A row of destinations may have been taken for a header.
        if (m_named ? m_ofDestinations && m_rows.size() < nodes.size()
                    : m_rows.size() != nodes.size())
        {
            throw InputError("line " + std::to_string(m_rows.back().line) + ": the matrix has " +
                             std::to_string(m_rows.size()) + " rows, but the scenario has " +
                             std::to_string(count) +
                             " nodes; it needs a row per node and a column per slot");
        }
        nodes.resize(m_named ? 0 : nodes.size());
        for (size_t index = nodes.size(); index < m_rows.size(); ++index)
        {
            At("line " + std::to_string(m_rows[index].line), [&] {
                nodes.push_back(m_links.Nodes().IndexOf(m_rows[index].fields[0]));
                if (std::count(nodes.begin(), nodes.end(), nodes.back()) > 1)
                {
                    throw InputError("a second row for '" + m_deployment.nodes[nodes.back()] + "'");
                }
            });
        }
        return nodes;
    }

    /// \return the node's link in each slot in which it sends
    std::vector<std::optional<uint32_t>> LinksIn(const CsvRow& row, uint32_t node) const
    {
        const size_t first = m_named ? 1 : 0;
        const bool run =
            !m_ofDestinations && row.fields.size() == first + 1 && IsRunOfBits(row.fields[first]);
        std::vector<std::optional<uint32_t>> links(run ? row.fields[first].size()
                                                       : row.fields.size() - first);
        for (size_t slot = 0; slot < links.size(); ++slot)
        {
            const std::string cell =
                run ? row.fields[first].substr(slot, 1) : row.fields[first + slot];
            const bool isNode = m_ofDestinations && m_links.Nodes().Find(cell);
            if (cell == "0" && isNode && !m_hasDashes)
            {
                throw InputError("0 could be that node or an idle slot; write - in each idle slot");
            }
            if (!m_ofDestinations ? BitIn(cell) == 0 : cell.empty())
            {
                throw InputError("'" + cell.substr(0, 40) + "' in column " +
                                 std::to_string(first + slot + 1) +
                                 " is neither 0 nor 1, nor a destination");
            }
            if (!isNode && (BitIn(cell) == '0' || IsDash(cell, m_links.Nodes())))
            {
                continue;
            }
            const std::vector<uint32_t> own =
                m_ofDestinations ? m_links.Between(node, cell) : m_links.LinksFrom(node);
            if (own.size() != 1)
            {
                throw InputError("node '" + m_deployment.nodes[node] + "' sends, but has " +
                                 std::to_string(own.size()) +
                                 " outgoing links; a matrix needs one per slot, so write each "
                                 "destination, list the scenario's links, or give a timetable");
            }
            links[slot] = own[0];
        }
        return links;
    }

    const Deployment& m_deployment;
    LinkDirectory m_links;
    std::vector<CsvRow> m_rows;
    bool m_hasBits = false;        ///< some row has only 0 and 1
    bool m_ofDestinations = false; ///< the cells name receivers
    bool m_hasDashes = false;      ///< that mark idle slots
    bool m_named = false;          ///< each row begins with its node
};

} // namespace

std::optional<WrittenSchedule>
ReadNodeMatrix(const std::string& path, const std::string& text, const Deployment& deployment)
{
    return At(path, [&] { return NodeMatrix(text, deployment).Read(); });
}

} // namespace ns3::delaysched
