// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/matrix-layout.h"
#include "io/read/numbers.h"
#include "io/read/schedule-forms.h"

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
        return MadeOf(cell, "01") ? cell[0] : '\0';
    }
    const bool decimal = cell.find_first_of(".,eE") == 1;
    const double number = decimal ? ReadNumber(Replaced(cell, {{",", "."}}), ".").value_or(-1) : -1;
    const std::string word = Lowered(cell);
    if (number == 1 || word == "true")
    {
        return '1';
    }
    return number == 0 || word == "false" ? '0' : '\0';
}

/// One bit, or a run of them.
bool
IsBits(const std::string& cell)
{
    return MadeOf(cell, "01") || BitIn(cell) != 0;
}

class NodeMatrix
{
  public:
    NodeMatrix(const std::string& text, const Deployment& deployment)
        : m_links(deployment),
          m_rows(SplitMatrix(text))
    {
        const auto first = boost::find_if(m_rows, [&](auto& row) { return !IsCaption(row); });
        const bool headed =
            first != m_rows.begin() && CountsUp(first[-1], 1) && !CountsUp(first[-1], 0);
        m_rows.erase(m_rows.begin(), first);
        // Names such as 0 and 1 look like slots, and any name like a destination.
        size_t words = 0;
        bool inPlace = false;
        bool hasOnes = false;
        bool openWithNodes = true;
        std::set<uint32_t> firsts;
        for (const CsvRow& row : m_rows)
        {
            const Strings& cells = row.fields;
            words += BitIn(cells[0]) == 0 && cells.size() > 1 ? 1 : 0;
            if (const std::optional<uint32_t> node = m_nodes.Find(cells[0]))
            {
                firsts.insert(*node);
                inPlace |= *node == static_cast<size_t>(&row - m_rows.data());
            }
            openWithNodes &= cells[0] == "0" || IsDash(cells[0]) || m_nodes.Find(cells[0]);
            const auto rest = cells.begin() + (cells.size() > 1 ? 1 : 0);
            m_hasBits |= std::all_of(rest, cells.end(), IsBits);
            for (auto cell = rest; cell != cells.end(); ++cell)
            {
                m_ofDestinations |= !IsBits(*cell) && (m_nodes.Find(*cell) || *cell == "*");
                m_hasDashes |= IsDash(*cell);
                hasOnes |= HasAnyOf(*cell, "1tT") && IsBits(*cell);
            }
        }
        const bool allNames = firsts.size() == m_rows.size();
        const bool mostlyWords = 2 * words > m_rows.size();
        // No node sends to itself, so one name in its own row shows a column of names.
        const bool surelyNamed =
            allNames && (inPlace || headed || m_rows.size() != m_nodes.All().size());
        m_ofDestinations |= words > 0 && !firsts.empty() && openWithNodes &&
                            (allNames ? !surelyNamed && !hasOnes : !mostlyWords || !hasOnes);
        m_named = m_ofDestinations ? surelyNamed : mostlyWords || (words > 0 && allNames);
    }

    std::optional<WrittenSchedule> Read() const
    {
        if (!m_hasBits && !m_ofDestinations)
        {
            return std::nullopt;
        }
        const std::vector<uint32_t> nodes = NodesOfRows();
        WrittenSchedule written;
        for (size_t index = 0; index < m_rows.size(); ++index)
        {
            At(LineOf(m_rows[index]), [&] { ReadRow(index, nodes[index], written.file.schedule); });
        }
        SlotFor(m_links.site);
        written.form = std::string("a matrix of ") +
                       (m_ofDestinations ? "destinations" : "0 and 1") + " with a row per node, " +
                       (m_named ? "named by its first cell" : "in the scenario's order");
        return written;
    }

  private:
    /// Such as "-", or "-2" for a slot in which the node receives from node 2.
    bool IsDash(const std::string& cell) const
    {
        const bool dashed =
            cell[0] == '-' && (cell == "-" || cell == "-1" || m_nodes.Find(cell.substr(1)));
        return (dashed || cell == ".") && !m_nodes.Find(cell);
    }

    /// A title or a header, and not a row of the matrix with a slip in it.
    bool IsCaption(const CsvRow& row) const
    {
        const Strings& cells = row.fields;
        const size_t bits = std::count_if(cells.begin() + 1, cells.end(), IsBits);
        const bool mistyped = cells[0].find_first_of("01") == 0 && !HasAnyOf(cells[0], " ");
        return (cells.size() >= 3 && CountsUp(row, 0)) ||
               (!m_nodes.Find(cells[0]) && !IsBits(cells[0]) && !mistyped && !IsDash(cells[0]) &&
                cells[0] != "*" && (2 * bits < cells.size() || CountsUp(row, 1)));
    }

    /// Without names, the rows are those of all nodes, or of all that have a link, in their order.
    std::vector<uint32_t> NodesOfRows() const
    {
        const size_t count = m_nodes.All().size();
        std::vector<uint32_t> nodes;
        for (uint32_t node = 0; node < count; ++node)
        {
            if (m_rows.size() == count || !m_links.linksFrom[node].empty())
            {
                nodes.push_back(node);
            }
        }
        // A row of destinations may have been taken for a header.
        REFUSE_IF(m_named ? m_ofDestinations && m_rows.size() < nodes.size()
                          : m_rows.size() != nodes.size(),
                  LineOf(m_rows.back()) + ": the matrix has " + std::to_string(m_rows.size()) +
                      " rows, but the scenario has " + std::to_string(count) +
                      " nodes; it needs a row per node and a column per slot");
        return m_named ? NodesNamedInRows() : nodes;
    }

    std::vector<uint32_t> NodesNamedInRows() const
    {
        std::vector<uint32_t> nodes;
        for (const CsvRow& row : m_rows)
        {
            const uint32_t node = At(LineOf(row), [&] { return m_nodes.IndexOf(row.fields[0]); });
            REFUSE_IF(any_of_equal(nodes, node),
                      LineOf(row) + ": a second row for '" + row.fields[0] + "'");
            nodes.push_back(node);
        }
        return nodes;
    }

    /// The first row sets the period.
    void ReadRow(size_t index, uint32_t node, Schedule& schedule) const
    {
        const Strings& cells = m_rows[index].fields;
        const size_t first = m_named ? 1 : 0;
        const bool run =
            !m_ofDestinations && cells.size() == first + 1 && MadeOf(cells[first], "01");
        const int64_t period = run ? cells[first].size() : cells.size() - first;
        if (index == 0)
        {
            schedule = Schedule(m_links.site.links.size(), period);
        }
        REFUSE_IF(period != schedule.Period(),
                  "has " + std::to_string(period) + " slots, but the first row has " +
                      std::to_string(schedule.Period()) + "; write 0 in each idle slot");
        for (int64_t slot = 0; slot < period; ++slot)
        {
            const std::string cell = run ? cells[first].substr(slot, 1) : cells[first + slot];
            const bool isNode = m_ofDestinations && m_nodes.Find(cell);
            REFUSE_IF(cell == "0" && isNode && !m_hasDashes,
                      "0 could be that node or an idle slot; write - in each idle slot");
            REFUSE_IF(m_ofDestinations ? cell.empty() : BitIn(cell) == 0,
                      "'" + cell.substr(0, 40) + "' in column " + std::to_string(first + slot + 1) +
                          " is neither 0 nor 1, nor a destination");
            if (isNode || (BitIn(cell) != '0' && !IsDash(cell)))
            {
                const auto own =
                    m_ofDestinations ? m_links.Between(node, cell) : m_links.linksFrom[node];
                REFUSE_IF(own.size() != 1,
                          "node '" + m_nodes.All()[node] + "' sends, but has " +
                              std::to_string(own.size()) +
                              " outgoing links; a matrix needs one per slot, so write each "
                              "destination, list the scenario's links, or give a timetable");
                schedule.Set(own[0], slot);
            }
        }
    }

    LinkDirectory m_links;
    const Names& m_nodes = m_links.nodes;
    std::vector<CsvRow> m_rows;
    bool m_hasBits = false;        ///< some row has only 0 and 1
    bool m_ofDestinations = false; ///< the cells name receivers
    bool m_hasDashes = false;      ///< that mark idle slots
    bool m_named = false;          ///< each row begins with its node
};

} // namespace

std::optional<WrittenSchedule>
ReadNodeMatrix(const InputFile& file, const Deployment& site)
{
    return NodeMatrix(file.text, site).Read();
}

} // namespace ns3::delaysched
