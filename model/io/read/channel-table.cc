// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/channel-table.h"

#include "io/read/names.h"
#include "io/read/sheet.h"
#include "io/read/value-range.h"

namespace ns3::delaysched
{

namespace
{

constexpr size_t MAX_TABLE_NODES = 1000;
/// Bare numbers above 1 are per cent only if one reaches this. Smaller ones may be slips.
constexpr double SURELY_PER_CENT = 10;

Sheet
PairSheet(const InputFile& file, const Strings& roles)
{
    SheetQuery query{SheetKind::CHANNEL};
    const auto& given = file.reading.columns;
    const auto own = [&](const auto& column) { return any_of_equal(roles, column.first); };
    std::copy_if(given.begin(), given.end(), std::inserter(query.given, query.given.end()), own);
    std::optional<Sheet> sheet = Sheet::Find(file, query);
    REFUSE_IF(!sheet, Sheet::MissingHeader(file, query));
    for (const auto& [role, heading] : query.given)
    {
        if (heading.empty() || !sheet->Best(role).empty())
        {
            file.reading.roles.insert(role);
        }
    }
    return std::move(*sheet);
}

/// The rows of a table by their sender and receiver.
struct PairTable
{
    const Sheet sheet;
    ColumnOfRole columns;
    std::vector<std::vector<const CsvRow*>> rows;

    /// Gives the deployment its nodes if it has none.
    PairTable(const InputFile& file, Strings roles, Deployment& deployment)
        : sheet(PairSheet(file, roles))
    {
        // Each two of these say the same.
        for (const auto& [first, second] : {std::pair("gain", "loss"), {"delivery", "per"}})
        {
            const bool bySecond =
                sheet.Best(first).empty() || (sheet.IsGiven(second) && !sheet.Best(second).empty());
            boost::remove_erase(roles, bySecond ? first : second);
        }
        columns = sheet.Only(roles);
        deployment.nodes = deployment.nodes.empty() ? NodesInRows() : deployment.nodes;
        const size_t count = deployment.nodes.size();
        RequireAtMost(count, MAX_TABLE_NODES, "nodes for a channel table");
        const Names names(deployment.nodes);
        rows.assign(count, std::vector<const CsvRow*>(count));
        for (const CsvRow& row : sheet.rows)
        {
            const auto node = [&](const char* role) {
                const std::string& name = sheet.Text(row, columns.at(role));
                return At(LineOf(row), [&] { return names.IndexOf(name); });
            };
            const Link pair{node("sender"), node("receiver")};
            const CsvRow*& known = rows[pair.sender][pair.receiver];
            REFUSE_IF(known != nullptr,
                      LineOf(row) + ": a second row for the same sender and receiver");
            known = pair.sender == pair.receiver ? nullptr : &row;
        }
    }

    bool Has(const std::string& role) const
    {
        return columns.count(role) > 0;
    }

    /// Calls `take` with each pair that has a row either way, and its value.
    template <typename Take>
    void ForEach(const std::string& role, const Take& take) const
    {
        const auto filled = [&](auto row) { return row && !columns.at(role).In(*row).empty(); };
        for (uint32_t sender = 0; Has(role) && sender < rows.size(); ++sender)
        {
            for (uint32_t receiver = 0; receiver < rows.size(); ++receiver)
            {
                const CsvRow* own = rows[sender][receiver];
                const CsvRow* back = rows[receiver][sender];
                if (const CsvRow* row = !own || (!filled(own) && filled(back)) ? back : own)
                {
                    const double value = sheet.Number(*row, columns.at(role));
                    At(LineOf(*row) + ": " + role, [&] { take(sender, receiver, value); });
                }
            }
        }
    }

    /// Sets the deliveries. \return how they were read
    std::string ReadDeliveries(double unlisted, Deployment& deployment) const
    {
        const std::string role = Has("per") ? "per" : "delivery";
        const bool perCent = IsBarePerCent(columns.at(role));
        deployment.deliveries.assign(rows.size(), std::vector<double>(rows.size(), unlisted));
        for (size_t node = 0; node < rows.size(); ++node)
        {
            deployment.deliveries[node][node] = 1;
        }
        ValueRange values;
        ForEach(role, [&](uint32_t from, uint32_t to, double value) {
            const double part = perCent ? value / 100 : value;
            REFUSE_IF(part < 0 || part > 1,
                      Figures(value) + " is not a fraction from 0 to 1, or from 0 to 100%");
            deployment.deliveries[from][to] = role == "per" ? 1 - part : part;
            values.Take(deployment.deliveries[from][to]);
        });
        return values.Text("deliveries", "") + (perCent ? ", read as per cent" : "");
    }

    /// Notes what was read. `silent` is what two nodes without a row do.
    void Note(const std::string& values, const std::string& silent) const
    {
        const auto whole = [&](const CsvRow* row) {
            return row && !any_of(columns, [&](auto& it) { return it.second.In(*row).empty(); });
        };
        size_t listed = 0;
        size_t mirrored = 0;
        size_t unlisted = 0;
        for (size_t a = 0; a < rows.size(); ++a)
        {
            for (size_t b = 0; b < a; ++b)
            {
                const int ways = (rows[a][b] ? 1 : 0) + (rows[b][a] ? 1 : 0);
                listed += ways;
                mirrored += ways > 0 && !(whole(rows[a][b]) && whole(rows[b][a])) ? 1 : 0;
                unlisted += ways == 0 ? 1 : 0;
            }
        }
        sheet.file.Note(std::to_string(listed) + " rows among " + std::to_string(rows.size()) +
                        " nodes, from " + sheet.Use(columns) + values +
                        "; a direction that is left out or empty is taken from the other, and two "
                        "nodes with no row " +
                        silent);
        const auto halves = std::to_string(mirrored) + " pairs have one direction, used for both";
        const auto gaps = std::to_string(unlisted) + " pairs have no row, and " + silent;
        if (mirrored + unlisted > 0)
        {
            sheet.file.Warn(unlisted == 0 ? halves : (mirrored == 0 ? gaps : halves + "; " + gaps));
        }
    }

    /// In order of name, with 9 before 10.
    Strings NodesInRows() const
    {
        std::map<std::string, std::string> spellings;
        Strings nodes;
        for (const CsvRow& row : sheet.rows)
        {
            for (const char* role : {"sender", "receiver"})
            {
                const std::string& name = sheet.Text(row, columns.at(role));
                const auto [first, isNew] = spellings.emplace(Folded(name), name);
                REFUSE_IF(Composed(first->second) != Composed(name),
                          LineOf(row) + ": is '" + name + "' the node '" + first->second +
                              "'? Spell it alike, or list the scenario's nodes");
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
        ValueRange bare;
        const CsvRow* largest = nullptr;
        bool marked = false;
        for (const CsvRow& row : sheet.rows)
        {
            const bool hasUnit = Sheet::StatesUnit(row, column);
            const double value = hasUnit || column.In(row).empty() ? 0 : sheet.Number(row, column);
            marked |= hasUnit;
            if (value > 0)
            {
                bare.Take(value);
                largest = value == bare.most ? &row : largest;
            }
        }
        const bool perCent = bare.most > 1;
        REFUSE_IF(largest != nullptr &&
                      (marked || (perCent && (bare.least <= 1 || bare.most < SURELY_PER_CENT))),
                  LineOf(*largest) + ": with '" + column.In(*largest) + "' under '" +
                      column.heading +
                      "', the column could hold fractions or per cent; a fraction lies from 0 to "
                      "1, and " +
                      ColumnsOption(column.role, column.Stating("%")) + " reads all as per cent");
        return perCent;
    }
};

} // namespace

void
ReadChannel(const InputFile& file, Deployment& deployment)
{
    const Strings roles{"sender", "receiver", "gain", "loss", "delay", "spread", "delivery", "per"};
    const PairTable table(file, roles, deployment);
    const Sheet& sheet = table.sheet;
    REFUSE_IF(!table.Has("delay"),
              sheet.atHeader +
                  "only the column 'delay' is missing; add it, or name it as in --columns "
                  "delay=HEADING. A table of deliveries alone goes under the key 'delivery'");
    auto& paths = deployment.paths;
    paths.assign(deployment.nodes.size(), std::vector<Path>(deployment.nodes.size(), Path{false}));
    ValueRange delays;
    table.ForEach("delay", [&](uint32_t from, uint32_t to, double seconds) {
        paths[from][to] = {true, FromSeconds(seconds)};
        delays.Take(seconds);
    });
    table.ForEach("spread", [&](uint32_t from, uint32_t to, double seconds) {
        paths[from][to].spread = FromSeconds(seconds);
    });
    ValueRange gains;
    table.ForEach(table.Has("gain") ? "gain" : "loss", [&](uint32_t from, uint32_t to, double db) {
        const double gain = paths[from][to].gainDb = table.Has("gain") ? db : -db;
        gains.Take(gain);
        REFUSE_IF(gain > 0 || gain < -500,
                  "the gain must be from -500 to 0 dB; head a column of losses 'loss'");
    });
    const CsvRow& top = sheet.rows[0];
    if (const SheetColumn& delay = table.columns.at("delay"); !Sheet::StatesUnit(top, delay))
    {
        file.reading.seconds.cure = "state their unit in the heading, or as in " +
                                    ColumnsOption("delay", delay.Stating("ms"));
    }
    if (table.Has("loss") && !Sheet::StatesUnit(top, table.columns.at("loss")))
    {
        const SheetColumn& loss = table.columns.at("loss");
        file.reading.decibels = {file.path + ": " + sheet.atHeader,
                                 "Give " + ColumnsOption("per", loss.heading) +
                                     " if it holds the share of packets lost, or " +
                                     ColumnsOption("loss", loss.Stating("dB"))};
    }
    deployment.pathsHaveGains = table.Has("gain") || table.Has("loss");
    file.reading.lacksGains = !deployment.pathsHaveGains;
    const bool lossy = table.Has("delivery") || table.Has("per");
    table.Note(delays.Text("delays", " s") + gains.Text("gains", " dB") +
                   (deployment.pathsHaveGains ? "" : "; no gains, so they follow from the delays") +
                   (lossy ? table.ReadDeliveries(1, deployment) : ""),
               "never hear each other");
}

void
ReadDeliveries(const InputFile& file, Deployment& deployment)
{
    const PairTable table(file, {"sender", "receiver", "delivery", "per"}, deployment);
    REFUSE_IF(!table.Has("delivery") && !table.Has("per"),
              table.sheet.atHeader +
                  "only the column 'delivery' is missing; add it, or name it as in --columns "
                  "delivery=HEADING, or as in --columns per=HEADING if it holds the packets lost");
    table.Note(table.ReadDeliveries(0, deployment),
               "deliver nothing to each other, but still interfere");
}

} // namespace ns3::delaysched
