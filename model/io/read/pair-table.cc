// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/pair-table.h"

#include "io/read/names.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// In order of name, with 9 before 10.
Strings
NodesInRows(const Sheet& sheet, const SheetColumns& ends)
{
    std::map<std::string, std::string> spellings;
    Strings nodes;
    for (const CsvRow& row : sheet.rows)
    {
        for (const SheetColumn& end : ends)
        {
            const std::string& name = sheet.Text(row, end);
            const auto [first, isNew] = spellings.emplace(Folded(name), name);
            REFUSE_IF(Composed(first->second) != Composed(name),
                      LineOf(row) + ": is '" + name + "' the node '" + first->second +
                          "'? Spell it alike, or list the scenario's nodes");
            if (isNew)
            {
                nodes.push_back(name);
                RequireAtMost(nodes.size(), MAX_TABLE_NODES, "nodes for a channel table");
            }
        }
    }
    std::sort(nodes.begin(), nodes.end(), [](const std::string& a, const std::string& b) {
        return a.size() == b.size() ? a < b : a.size() < b.size();
    });
    return nodes;
}

Sheet
SheetOfMatrix(const InputFile& file, const MatrixLayout& matrix, const std::string& heading)
{
    RequireAtMost(matrix.rows.size(), MAX_TABLE_NODES, "nodes for a matrix in a file");
    CsvRow headings{matrix.rows[0].line, Strings(matrix.FirstValue(), "name")};
    headings.fields.resize(matrix.width, heading);
    const char delimiter = HasAnyOf(file.text, ";") ? ';' : ',';
    return {file, {headings, matrix.rows, delimiter}, {SheetKind::CHANNEL}};
}

/// The node of each row. The file's names may stand in another order than the scenario's.
std::vector<uint32_t>
NodesOfMatrix(const MatrixLayout& matrix, const Strings& nodes)
{
    const Strings written = matrix.NodeNames();
    const Names names(nodes);
    if (written.empty())
    {
        REFUSE_IF(matrix.rows.size() != nodes.size(),
                  "has " + std::to_string(matrix.rows.size()) + " rows, but the scenario has " +
                      std::to_string(nodes.size()) + " nodes");
        std::vector<uint32_t> order(nodes.size());
        std::iota(order.begin(), order.end(), 0);
        return order;
    }
    Names seen({});
    std::vector<uint32_t> order;
    for (const std::string& name : written)
    {
        order.push_back(names.IndexOf(name));
        seen.Add(nodes[order.back()]);
    }
    for (const std::string& name : matrix.ColumnNames())
    {
        const std::optional<uint32_t> node = names.Find(name);
        REFUSE_IF(node && !any_of_equal(order, *node),
                  "'" + name +
                      "' has a column, but no row; a matrix has both for each of its nodes");
    }
    return order;
}

/// A corner such as "rx/tx" names the rows first.
bool
NamesReceiversFirst(const std::string& corner)
{
    const Phrase words = PhraseOf(corner);
    const auto first = [&](const char* role) {
        return boost::find_if(words, [&](const HeadingWord& word) {
            return any_of_equal(RoleNamed(role).headings, word.text);
        });
    };
    const auto sender = first("sender");
    return first("receiver") < sender && (sender != words.end() || words.size() == 1);
}

} // namespace

SheetQuery
PairTable::QueryFor(const Reading& reading, const Strings& roles)
{
    SheetQuery query{SheetKind::CHANNEL};
    for (const auto& [role, heading] : reading.columns)
    {
        if (IsOneOf(role, "sender|receiver") || any_of_equal(roles, role))
        {
            query.given.emplace(role, heading);
        }
    }
    return query;
}

PairTable::PairTable(Sheet list, Strings& nodes)
    : sheet(std::move(list))
{
    for (const auto& [role, heading] : sheet.file.reading.columns)
    {
        if (sheet.IsGiven(role) && (heading.empty() || !sheet.Best(role).empty()))
        {
            sheet.file.reading.roles.insert(role);
        }
    }
    const ColumnOfRole ends = sheet.Only({"sender", "receiver"});
    m_ends = {ends.at("sender"), ends.at("receiver")};
    if (nodes.empty())
    {
        nodes = NodesInRows(sheet, m_ends);
    }
    RequireAtMost(nodes.size(), MAX_TABLE_NODES, "nodes for a channel table");
    m_nodes = nodes.size();
    const Names names(nodes);
    for (const CsvRow& row : sheet.rows)
    {
        const auto node = [&](const SheetColumn& end) {
            const std::string& name = sheet.Text(row, end);
            return At(LineOf(row), [&] { return names.IndexOf(name); });
        };
        m_pairs.push_back({node(m_ends[0]), node(m_ends[1])});
    }
}

PairTable::PairTable(const InputFile& file,
                     const MatrixLayout& matrix,
                     const std::string& heading,
                     Strings& nodes)
    : sheet(SheetOfMatrix(file, matrix, heading))
{
    if (nodes.empty())
    {
        nodes = matrix.NodeNames();
    }
    if (nodes.empty())
    {
        nodes = NumberedNames(matrix.rows.size());
    }
    RequireAtMost(nodes.size(), MAX_TABLE_NODES, "nodes for a matrix in a file");
    m_nodes = nodes.size();
    m_order = NodesOfMatrix(matrix, nodes);
    if (NamesReceiversFirst(matrix.Corner()))
    {
        file.Warn("the corner '" + matrix.Corner() +
                  "' names the receivers first, but each row is read as a sender's; if it is a "
                  "receiver's, transpose the matrix. Then write 'tx/rx' in the corner");
    }
}

std::optional<SheetColumn>
PairTable::Column(const Strings& roles) const
{
    if (IsMatrix())
    {
        const SheetColumn& column = sheet.columns.back();
        return any_of_equal(roles, column.role) ? std::optional(column) : std::nullopt;
    }
    SheetColumns best;
    for (const std::string& role : roles)
    {
        const SheetColumns columns = sheet.Best(role);
        if (!columns.empty() &&
            (best.empty() || columns[0].claim == Claim::GIVEN || columns[0].claim < best[0].claim))
        {
            best = columns;
        }
    }
    REFUSE_IF(best.size() > 1, sheet.Tie(best[0], best[1]));
    return best.empty() ? std::nullopt : std::optional(best[0]);
}

void
PairTable::ForEachCell(const SheetColumn& column,
                       const std::function<void(const PairCell&)>& visit) const
{
    if (!IsMatrix())
    {
        for (size_t row = 0; row < m_pairs.size(); ++row)
        {
            const Link& pair = m_pairs[row];
            if (pair.sender != pair.receiver && !IsMissing(column.In(sheet.rows[row])))
            {
                visit({pair, sheet.rows[row], column});
            }
        }
        return;
    }
    const size_t first = sheet.columns.size() - m_order.size();
    SheetColumn each = column;
    for (size_t row = 0; row < m_order.size(); ++row)
    {
        for (size_t place = 0; place < m_order.size(); ++place)
        {
            each.index = first + place;
            if (!IsLeftOpen(each.In(sheet.rows[row])))
            {
                visit({{m_order[row], m_order[place]}, sheet.rows[row], each});
            }
        }
    }
}

std::string
PairTable::PlaceOf(const PairCell& cell) const
{
    if (IsMatrix())
    {
        return LineOf(cell.row) + ", column " + std::to_string(cell.column.index + 1);
    }
    return LineOf(cell.row) + ": " + cell.column.role;
}

void
PairTable::Note(const std::vector<Used>& used,
                const std::string& values,
                const std::string& unlisted) const
{
    std::string form = "a matrix of " + std::to_string(m_order.size()) + " nodes, a row per sender";
    if (!IsMatrix())
    {
        std::vector<SheetColumns> columns{m_ends};
        for (const Used& each : used)
        {
            columns.push_back(each.columns);
        }
        const size_t rows =
            boost::count_if(m_pairs, [](auto& it) { return it.sender != it.receiver; });
        form = CountOf(rows, "row", "rows") + " among " + std::to_string(m_nodes) +
               " nodes, from " + sheet.Use({}, columns);
    }
    const std::string lack = IsMatrix() ? "no value" : "no row";
    sheet.file.Note(form + values +
                    "; a direction that is left out or empty is taken from the other, and two "
                    "nodes with " +
                    lack + " " + unlisted);

    size_t mirrored = 0;
    size_t missing = 0;
    for (uint32_t a = 0; a < m_nodes; ++a)
    {
        for (uint32_t b = 0; b < a; ++b)
        {
            if (!used[0].values.Of({a, b}))
            {
                ++missing;
            }
            else if (any_of(used, [&](const Used& each) { return each.values.IsMirrored({a, b}); }))
            {
                ++mirrored;
            }
        }
    }
    const std::string halves =
        CountOf(mirrored, "pair has", "pairs have") + " one direction, used for both";
    const std::string gaps = CountOf(missing, "pair has ", "pairs have ") + lack +
                             (missing == 1 ? ", and its nodes " : ", and ") + unlisted;
    if (mirrored > 0 && missing > 0)
    {
        sheet.file.Warn(halves + "; " + gaps);
    }
    else if (mirrored > 0 || missing > 0)
    {
        sheet.file.Warn(mirrored > 0 ? halves : gaps);
    }
}

} // namespace ns3::delaysched
