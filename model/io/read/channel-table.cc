// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "io/read/names.h"
#include "io/read/sheet.h"
#include "io/read/site-readers.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

constexpr size_t MAX_TABLE_NODES = 1000;
/// Bare numbers above 1 are per cent only if one reaches this. Smaller ones may be slips.
constexpr double SURELY_PER_CENT = 10;

Sheet
PairSheet(const std::string& path, const std::vector<std::string>& roles, Reading& reading)
{
    std::map<std::string, std::string> given;
    for (const auto& [role, heading] : reading.columns)
    {
        if (std::count(roles.begin(), roles.end(), role) > 0)
        {
            given.emplace(role, heading);
        }
    }
    const std::string text = ReadText(path, reading);
    std::optional<Sheet> sheet = Sheet::Find(path, text, SheetKind::CHANNEL, given, reading);
    if (!sheet)
    {
        throw InputError(path + ": " + MissingHeader(SheetKind::CHANNEL, text, reading));
    }
    for (const auto& [role, heading] : given)
    {
        if (heading.empty() || !sheet->Best(role).empty())
        {
            reading.roles.insert(role);
        }
    }
    return std::move(*sheet);
}

/// The rows of a table by their sender and receiver.
class PairTable
{
  public:
    /// Gives the deployment its nodes if it has none.
    PairTable(const std::string& path,
              std::vector<std::string> roles,
              Deployment& deployment,
              Reading& reading)
        : m_sheet(PairSheet(path, roles, reading))
    {
        // Each two of these say the same.
        for (const auto& [first, second] : {std::pair("gain", "loss"), {"delivery", "per"}})
        {
            const bool bySecond = m_sheet.Best(first).empty() ||
                                  (m_sheet.IsGiven(second) && !m_sheet.Best(second).empty());
            roles.erase(std::remove(roles.begin(), roles.end(), bySecond ? first : second),
                        roles.end());
        }
        m_columns = m_sheet.Take(roles, reading);
        if (deployment.nodes.empty())
        {
            deployment.nodes = NodesInRows();
        }
        const size_t count = deployment.nodes.size();
        At(path, [&] { RequireAtMost(count, MAX_TABLE_NODES, "nodes for a channel table"); });
        const Names names(deployment.nodes);
        m_rows.assign(count, std::vector<const CsvRow*>(count));
        for (const CsvRow& row : m_sheet.Rows())
        {
            const auto node = [&](const char* role) {
                const std::string& name = m_sheet.Text(row, m_columns.at(role));
                return At(m_sheet.PlaceOf(row), [&] { return names.IndexOf(name); });
            };
            const uint32_t sender = node("sender");
            const uint32_t receiver = node("receiver");
            if (m_rows[sender][receiver] != nullptr)
            {
                m_sheet.Refuse(row, "a second row for the same sender and receiver");
            }
            m_rows[sender][receiver] = sender == receiver ? nullptr : &row;
        }
    }

    PairTable(const PairTable&) = delete;
    PairTable& operator=(const PairTable&) = delete;

    bool Has(const std::string& role) const
    {
        return m_columns.count(role) > 0;
    }

    bool StatesUnit(const std::string& role) const
    {
        const SheetColumn& column = m_columns.at(role);
        return column.hasUnit ||
               WithoutUnit(Sheet::Cell(m_sheet.Rows()[0], column), column.quantity).second;
    }

    /// The option that gives the column of `role` the role `wanted`, and a unit.
    std::string Option(const std::string& wanted, const std::string& role, const char* unit) const
    {
        return ColumnsOption({{wanted, m_columns.at(role).heading + unit}});
    }

    [[noreturn]] void Refuse(const std::string& cause) const
    {
        m_sheet.RefuseHeader(cause);
    }

    /// Calls `take` with each pair that has a row either way, its value, and the row's place.
    template <typename Take>
    void ForEach(const std::string& role, const Take& take) const
    {
        if (!Has(role))
        {
            return;
        }
        const SheetColumn& column = m_columns.at(role);
        const auto filled = [&](const CsvRow* row) {
            return row != nullptr && !Sheet::Cell(*row, column).empty();
        };
        for (uint32_t sender = 0; sender < m_rows.size(); ++sender)
        {
            for (uint32_t receiver = 0; receiver < m_rows.size(); ++receiver)
            {
                const CsvRow* own = m_rows[sender][receiver];
                const CsvRow* back = m_rows[receiver][sender];
                if (const CsvRow* row =
                        own == nullptr || (!filled(own) && filled(back)) ? back : own)
                {
                    const double value = m_sheet.Number(*row, column);
                    At(m_sheet.PlaceOf(*row) + ": " + role, [&] {
                        take(Link{sender, receiver}, value);
                    });
                }
            }
        }
    }

    /// Sets the deliveries. \return how they were read
    std::string ReadDeliveries(double unlisted, Deployment& deployment) const
    {
        const std::string role = Has("per") ? "per" : "delivery";
        const bool perCent = IsBarePerCent(m_columns.at(role));
        deployment.deliveries.assign(m_rows.size(), std::vector<double>(m_rows.size(), unlisted));
        ValueRange values;
        ForEach(role, [&](const Link& pair, double value) {
            const double fraction = perCent ? value / 100 : value;
            if (fraction < 0 || fraction > 1)
            {
                throw InputError(Figures(value) +
                                 " is not a fraction from 0 to 1, or from 0 to 100%");
            }
            deployment.deliveries[pair.sender][pair.receiver] =
                values.Take(role == "per" ? 1 - fraction : fraction);
        });
        for (size_t node = 0; node < m_rows.size(); ++node)
        {
            deployment.deliveries[node][node] = 1;
        }
        return values.Text("deliveries", "") + (perCent ? ", read as per cent" : "");
    }

    /// Notes what was read. `silent` is what two nodes without a row do.
    void Note(const std::string& path,
              const std::string& values,
              const std::string& silent,
              Reading& reading) const
    {
        const auto hasGap = [&](const CsvRow* row) {
            return row != nullptr &&
                   std::any_of(m_columns.begin(), m_columns.end(), [&](const auto& column) {
                       return Sheet::Cell(*row, column.second).empty();
                   });
        };
        size_t rows = 0;
        size_t mirrored = 0;
        size_t unlisted = 0;
        for (size_t a = 0; a < m_rows.size(); ++a)
        {
            for (size_t b = 0; b < a; ++b)
            {
                const int ways =
                    (m_rows[a][b] != nullptr ? 1 : 0) + (m_rows[b][a] != nullptr ? 1 : 0);
                rows += ways;
                mirrored += ways == 1 || hasGap(m_rows[a][b]) || hasGap(m_rows[b][a]) ? 1 : 0;
                unlisted += ways == 0 ? 1 : 0;
            }
        }
        reading.notes.push_back(path + ": " + std::to_string(rows) + " rows among " +
                                std::to_string(m_rows.size()) + " nodes, from " +
                                Described(m_columns) + values +
                                "; a direction that is left out or empty is taken from the other, "
                                "and two nodes with no row " +
                                silent);
        if (mirrored + unlisted > 0)
        {
            reading.warnings.push_back(path + ": " + std::to_string(mirrored) +
                                       " pairs have one direction, used for both; " +
                                       std::to_string(unlisted) + " pairs have no row, and " +
                                       silent);
        }
    }

  private:
    /// In order of name, with 9 before 10.
    std::vector<std::string> NodesInRows() const
    {
        std::map<std::string, std::string> spellings;
        std::vector<std::string> nodes;
        for (const CsvRow& row : m_sheet.Rows())
        {
            for (const char* role : {"sender", "receiver"})
            {
                const std::string& name = m_sheet.Text(row, m_columns.at(role));
                const auto [first, isNew] = spellings.emplace(Folded(name), name);
                if (Composed(first->second) != Composed(name))
                {
                    m_sheet.Refuse(row,
                                   "is '" + name + "' the node '" + first->second +
                                       "'? Spell it alike, or list the scenario's nodes");
                }
                nodes.insert(nodes.end(), isNew ? 1 : 0, name);
            }
        }
        std::sort(nodes.begin(), nodes.end(), [](const std::string& a, const std::string& b) {
            return a.size() == b.size() ? a < b : a.size() < b.size();
        });
        return nodes;
    }

    /// Whether numbers without a unit can only be per cent. Refuses those that could be either.
    bool IsBarePerCent(const SheetColumn& column) const
    {
        const CsvRow* small = nullptr;
        const CsvRow* large = nullptr;
        const CsvRow* marked = nullptr;
        for (const CsvRow& row : m_sheet.Rows())
        {
            const std::string& cell = Sheet::Cell(row, column);
            const double value = column.hasUnit || cell.empty() ? 0 : m_sheet.Number(row, column);
            if (WithoutUnit(cell, column.quantity).second)
            {
                marked = &row;
            }
            else if (value > 0 && value <= 1)
            {
                small = &row;
            }
            else if (value > 1 && (large == nullptr || value > m_sheet.Number(*large, column)))
            {
                large = &row;
            }
        }
        if (large == nullptr ? small != nullptr && marked != nullptr
                             : small != nullptr || marked != nullptr ||
                                   m_sheet.Number(*large, column) < SURELY_PER_CENT)
        {
            const CsvRow& row = large == nullptr ? *small : *large;
            m_sheet.Refuse(
                row,
                "with '" + Sheet::Cell(row, column) + "' under '" + column.heading +
                    "', the column could hold fractions or per cent; a fraction lies from "
                    "0 to 1, and " +
                    ColumnsOption({{column.role, column.heading + " (%)"}}) +
                    " reads all as per cent");
        }
        return large != nullptr;
    }

    Sheet m_sheet;
    std::map<std::string, SheetColumn> m_columns;
    std::vector<std::vector<const CsvRow*>> m_rows;
};

} // namespace

void
ReadChannel(const std::string& path, Deployment& deployment, Reading& reading)
{
    const PairTable table(
        path,
        {"sender", "receiver", "gain", "loss", "delay", "spread", "delivery", "per"},
        deployment,
        reading);
    if (!table.Has("delay"))
    {
        table.Refuse("only the column 'delay' is missing; add it, or name it as in --columns "
                     "delay=HEADING. A table of deliveries alone goes under the key 'delivery'");
    }
    auto& paths = deployment.paths;
    paths.assign(deployment.nodes.size(), std::vector<Path>(deployment.nodes.size(), Path{false}));
    ValueRange delays;
    table.ForEach("delay", [&](const Link& pair, double seconds) {
        paths[pair.sender][pair.receiver] = {true, FromSeconds(seconds)};
        delays.Take(seconds);
    });
    table.ForEach("spread", [&](const Link& pair, double seconds) {
        paths[pair.sender][pair.receiver].spread = FromSeconds(seconds);
    });
    ValueRange gains;
    table.ForEach(table.Has("gain") ? "gain" : "loss", [&](const Link& pair, double decibels) {
        const double gain = table.Has("gain") ? decibels : -decibels;
        if (gain > 0 || gain < -500)
        {
            throw InputError("the gain must be from -500 to 0 dB; head a column of losses 'loss'");
        }
        paths[pair.sender][pair.receiver].gainDb = gains.Take(gain);
    });
    if (table.Has("loss") && gains.least >= -1 && gains.least < 0 && !table.StatesUnit("loss"))
    {
        table.Refuse("every loss lies between 0 and 1, but the column is read in dB. Give " +
                     table.Option("per", "loss", "") +
                     " if it holds the fractions of packets lost, or " +
                     table.Option("loss", "loss", " (dB)"));
    }
    reading.delayCure = table.StatesUnit("delay") ? ""
                                                  : "state their unit in the heading, or as in " +
                                                        table.Option("delay", "delay", " (ms)");
    deployment.pathsHaveGains = table.Has("gain") || table.Has("loss");
    reading.lacksGains = !deployment.pathsHaveGains;
    std::string values = delays.Text("delays", " s") +
                         (reading.lacksGains ? "; no gains, so they follow from the delays"
                                             : gains.Text("gains", " dB"));
    if (table.Has("delivery") || table.Has("per"))
    {
        values += table.ReadDeliveries(1, deployment);
    }
    table.Note(path, values, "never hear each other", reading);
}

void
ReadDeliveries(const std::string& path, Deployment& deployment, Reading& reading)
{
    const PairTable table(path, {"sender", "receiver", "delivery", "per"}, deployment, reading);
    if (!table.Has("delivery") && !table.Has("per"))
    {
        table.Refuse(
            "only the column 'delivery' is missing; add it, or name it as in --columns "
            "delivery=HEADING, or as in --columns per=HEADING if it holds the packets lost");
    }
    table.Note(path,
               table.ReadDeliveries(0, deployment),
               "deliver nothing to each other, but still interfere",
               reading);
}

} // namespace ns3::delaysched
