// SPDX-License-Identifier: GPL-2.0-only

// Every delimiter is tried on the top of the file. The header is the row that has the required
// columns, and numbers under them.

#include "io/read/sheet.h"

namespace ns3::delaysched
{

namespace
{

/// Data portals put long preambles first. More rows make a file without a header slower to refuse.
constexpr size_t ROWS_BEFORE_HEADER = 400;
/// How many rows under a possible header show whether it is one.
constexpr size_t ROWS_SAMPLED = 20;
/// Stands for two or more spaces, between cells that may hold single ones.
constexpr char WIDE_GAP = '\x1f';

bool
IsComment(const CsvRow& row)
{
    return CommentMarkLength(row.fields[0]) > 0;
}

/// Such as ------ under a header.
bool
IsRule(const CsvRow& row)
{
    return all_of(row.fields, [](auto& cell) { return cell.empty() || MadeOf(cell, "-=+:_ "); });
}

bool
HasDigit(const CsvRow& row, size_t index)
{
    return index < row.fields.size() && HasDigits(row.fields[index]);
}

bool
HasNumbers(const CsvRow& row, const SheetColumns& columns)
{
    return all_of(columns, [&](const SheetColumn& column) { return HasDigits(column.In(row)); });
}

/// From the right, joins each field to the one before it if it belongs there, until they are few.
template <typename Belongs>
void
Rejoin(Strings& fields, size_t few, const Belongs& belongs)
{
    for (size_t index = std::min(fields.size(), MOST_HEADINGS); index-- > 1 && fields.size() > few;)
    {
        if (belongs(fields[index], index))
        {
            fields[index - 1] += " " + fields[index];
            fields.erase(fields.begin() + index);
        }
    }
}

/// Rejoins what single spaces cut apart in 43° 30.36' N, and drops a comment at the end.
void
MendCells(Strings& fields, const SheetColumns& columns, bool blank)
{
    const size_t width = columns.size();
    if (!blank || fields.size() <= width)
    {
        return;
    }
    fields.erase(std::find_if(fields.begin() + width, fields.end(), CommentMarkLength),
                 fields.end());
    Strings joined = fields;
    Rejoin(joined, fields.size() > width ? 0 : width, [](const std::string& cell, size_t) {
        const std::string plain = WithPlainMarks(cell);
        return (HasAnyOf(plain, "'\"") && plain.find("°") == std::string::npos) ||
               IsOneOf(plain, "N|S|E|W");
    });
    // Without marks, as in 43 30.36 N, each angle has as many numbers as make the row fit.
    const size_t numbers = joined.size() > width ? (joined.size() - width) / 2 : 0;
    Strings whole = joined;
    size_t missing = 0;
    Rejoin(whole, numbers > 0 && numbers <= 2 ? 0 : SIZE_MAX, [&](auto& cell, size_t index) {
        const bool lettered = MadeOf(cell.substr(0, cell.size() - 1), "0123456789. ") &&
                              HasAnyOf(cell.substr(cell.size() - 1), "NSEW");
        // The cell that a join leaves is looked at next, and ends the angle.
        missing = missing > 0 ? missing - 1 : (lettered && index >= numbers ? numbers : 0);
        return missing > 0;
    });
    // A name that swallowed such numbers would shift the values after it.
    const auto sound = [&](auto& it) {
        return it.role != "name" || any_of_equal(joined, whole[it.index]);
    };
    fields = whole.size() == width && all_of(columns, sound) ? whole : fields;
}

/// Arranges a text's rows as one delimiter cuts them.
struct Arrangement
{
    const std::string& text;
    const SheetQuery& query;
    char delimiter;
    bool blank = delimiter == ' ' || delimiter == WIDE_GAP;

    std::vector<CsvRow> Rows(size_t most) const
    {
        std::string cut;
        for (size_t at = 0; blank && at < text.size();)
        {
            const size_t word = std::min(text.size(), text.find_first_not_of(" \t", at));
            if (word > at && at > 0 && text[at - 1] != '\n' && word < text.size() &&
                text[word] != '\n')
            {
                cut += word > at + 1 || text[at] == '\t' ? delimiter : ' ';
            }
            cut.append(text, word, 1);
            at = word + 1;
        }
        return SplitCsv(blank ? cut : text, delimiter, most);
    }

    SheetLayout Arrange(const CsvRow& header, std::vector<CsvRow> rows) const
    {
        SheetLayout layout{header, {}, delimiter};
        boost::remove_erase_if(rows, [&](auto& row) {
            return IsRule(row) || row.fields == header.fields;
        });
        // If every row starts with the mark, it is part of the names: #1, #2.
        const bool marksComments = !all_of(rows, IsComment);
        std::set<size_t> widths;
        for (const CsvRow& row : rows)
        {
            if (!(marksComments && IsComment(row)) && (&row != rows.data() || HasDigit(row, 1)))
            {
                widths.insert(row.fields.size());
            }
        }
        if (!widths.empty())
        {
            MendHeader(layout.header.fields, *widths.begin(), *widths.rbegin());
        }
        const bool hasUnits = !rows.empty() && TakeUnits(rows[0], layout.header.fields);
        const SheetColumns columns = query.Recognise(layout.header.fields);
        const SheetColumns required = query.RequiredIn(columns);
        for (auto row = rows.begin() + (hasUnits ? 1 : 0); row != rows.end(); ++row)
        {
            if (!IsComment(*row) || (!marksComments && HasNumbers(*row, required)))
            {
                MendCells(row->fields, columns, blank);
                layout.rows.push_back(std::move(*row));
            }
            else if (HasNumbers(*row, required) || HasNumbers(Unmarked(*row), required))
            {
                layout.commentedOut.push_back(LineOf(*row) +
                                              ": left out a row that is commented out");
            }
        }
        return layout;
    }

    /// Higher for a likelier header. The first member says whether numbers stand under it.
    std::tuple<bool, bool, size_t, bool> Merit(const SheetLayout& layout, bool commented) const
    {
        const SheetColumns columns = query.Recognise(layout.header.fields);
        const SheetColumns required = query.RequiredIn(columns);
        return {!layout.rows.empty() && !required.empty() && HasNumbers(layout.rows[0], required),
                all_of(layout.rows, [&](auto& row) { return row.fields.size() == columns.size(); }),
                commented ? 0 : boost::count_if(columns, std::mem_fn(&SheetColumn::IsMeasure)),
                !commented};
    }

    /// The whole text under this header, from its row `first` on.
    SheetLayout Whole(const CsvRow& header, ptrdiff_t first) const
    {
        std::vector<CsvRow> rows = Rows(std::string::npos);
        rows.erase(rows.begin(), rows.begin() + first);
        SheetLayout layout = Arrange(header, std::move(rows));
        const Strings& headings = layout.header.fields;
        // Between spaces no cell can be empty, so a short row would shift its values unseen.
        size_t least = blank ? headings.size() : 0;
        while (least > 0 && IsOneOf(Lowered(headings[least - 1]),
                                    "note|notes|comment|comments|remark|remarks|description"))
        {
            --least;
        }
        const std::string cure = blank ? "separate the columns by commas or tabs"
                                       : "is a decimal comma or a name's comma not quoted?";
        for (const CsvRow& row : layout.rows)
        {
            REFUSE_IF(row.fields.size() < least,
                      LineOf(row) + ": " + std::to_string(row.fields.size()) +
                          " values stand under " + std::to_string(headings.size()) + " headings; " +
                          cure);
            const bool inNote = least > 0 && least < headings.size() && !HasDigit(row, least);
            for (size_t index = headings.size(); !inNote && index < row.fields.size(); ++index)
            {
                REFUSE_IF(!row.fields[index].empty(),
                          LineOf(row) + ": more fields than the header has; " + cure);
            }
        }
        return layout;
    }

    CsvRow Unmarked(CsvRow row) const
    {
        row.fields[0] = Trimmed(row.fields[0].substr(CommentMarkLength(row.fields[0])));
        row.fields.erase(row.fields.begin(), row.fields.begin() + (blank && row.fields[0].empty()));
        return row;
    }

    /// Drops a comment mark, and rejoins headings that spaces cut apart, until the rows fit.
    void MendHeader(Strings& fields, size_t narrowest, size_t widest) const
    {
        Rejoin(fields, delimiter == ' ' ? 0 : SIZE_MAX, [](const std::string& field, size_t) {
            const size_t opening = field.find_first_of("([");
            return opening == 0 || field.find_first_of(")]") < opening;
        });
        // A lone # may also head a column of numbers.
        const size_t mark = CommentMarkLength(fields[0]);
        if (mark < fields[0].size())
        {
            fields[0] = Trimmed(fields[0].substr(mark));
        }
        else if (mark > 0 && (blank ? narrowest : widest) < fields.size() && delimiter != ',' &&
                 delimiter != ';')
        {
            fields.erase(fields.begin());
        }
        const size_t few = delimiter == ' ' ? widest : SIZE_MAX;
        const auto quantityOf = [&](const std::string& heading) {
            const SheetColumn column = query.Recognise({heading})[0];
            return column.role.empty() ? std::nullopt : std::optional(column.quantity);
        };
        Rejoin(fields, few, [&](const std::string& field, size_t index) {
            return IsUnitText(field) && !quantityOf(field) &&
                   quantityOf(fields[index - 1]).value_or(Quantity::TEXT) != Quantity::TEXT;
        });
        // "Station Name" is joined before "Station Lat".
        Rejoin(fields, few, [&](const std::string& field, size_t index) {
            return quantityOf(field) == Quantity::TEXT &&
                   quantityOf(fields[index - 1] + field) == Quantity::TEXT;
        });
        Rejoin(fields, few, [&](const std::string& field, size_t index) {
            const Qualifier of = QualifierOf(Lowered(fields[index - 1]));
            return quantityOf(field) && index > 1 &&
                   (of == Qualifier::WATER || of == Qualifier::INSTRUMENT);
        });
    }

    /// If the row holds units, as in ERDDAP's files, adds them to the headings.
    bool TakeUnits(const CsvRow& row, Strings& headings) const
    {
        CsvRow units = Unmarked(row);
        Strings& cells = units.fields;
        std::replace(cells.begin(), cells.end(), std::string("-"), std::string());
        const SheetColumns columns = query.Recognise(headings);
        SheetColumns measures = columns;
        boost::remove_erase_if(measures, [](auto& column) { return !column.IsMeasure(); });
        // Between spaces, the columns of text leave no cell.
        const bool sparse = blank && cells.size() == measures.size();
        for (const SheetColumn& column : sparse ? columns : SheetColumns())
        {
            cells.insert(cells.begin() + column.index, column.IsMeasure() ? 0 : 1, "");
        }
        const auto hasUnit = [&](auto& column) { return IsUnitText(column.In(units)); };
        const auto hasNumber = [&](auto& it) { return HasDigits(it.In(units)) && !hasUnit(it); };
        const auto fits = [&](const SheetColumn& column) {
            return column.index < cells.size() && (column.In(units).empty() || hasUnit(column));
        };
        const SheetColumns required = query.RequiredIn(columns);
        if (required.empty() || !all_of(required, fits) || !any_of(measures, hasUnit) ||
            any_of(measures, hasNumber) || (blank && cells.size() != columns.size()))
        {
            return false;
        }
        for (const SheetColumn& column : columns)
        {
            const std::string& unit = column.In(units);
            if (!unit.empty() && (column.IsMeasure() || hasUnit(column)))
            {
                const bool bare = unit.find_first_of("([") != 0;
                headings[column.index] =
                    Trimmed(column.heading + (bare ? " (" + unit + ")" : " " + unit));
            }
        }
        return true;
    }
};

/// For a user who gives these required columns by number. The table then needs no header.
std::optional<SheetLayout>
NumberedLayout(const std::string& text, const SheetQuery& query, const Strings& roles)
{
    const auto isData = [&](const CsvRow& row) {
        return !IsComment(row) && all_of(roles, [&](const std::string& role) {
            const size_t index = query.NumberOf(role) - 1;
            const bool isText = RoleNamed(role).quantity == Quantity::TEXT;
            return isText ? index < row.fields.size() : HasDigit(row, index);
        });
    };
    // Commas come late, since they may be decimal marks.
    for (const char delimiter : {';', '\t', '|', ',', ' '})
    {
        const Arrangement arrangement{text, query, delimiter};
        const std::vector<CsvRow> top = arrangement.Rows(ROWS_BEFORE_HEADER);
        const auto first = boost::find_if(top, isData);
        if (first == top.end())
        {
            continue;
        }
        const Strings& cells = first->fields;
        // Some programs head their columns 0, 1, 2.
        if (CountsUp(*first, cells[0].empty() ? 1 : 0) &&
            all_of(roles, [&](auto& role) { return any_of_equal(cells, query.given.at(role)); }))
        {
            break;
        }
        // A row above with as many cells is a header all the same, unless it is data with a gap.
        const auto start = std::find_if(top.begin(), first, [&](const CsvRow& row) {
            return row.fields.size() == cells.size() && !IsComment(row) && !IsRule(row);
        });
        const bool headed = start < first && cells.size() <= MOST_HEADINGS &&
                            !HasDigit(*start, query.NumberOf(roles.back()) - 1) &&
                            !HasDigit(*start, query.NumberOf(roles.front()) - 1);
        CsvRow header{start->line, headed ? start->fields : Strings()};
        while (header.fields.size() < std::min(cells.size(), MOST_HEADINGS))
        {
            header.fields.push_back("column " + std::to_string(header.fields.size() + 1));
        }
        return arrangement.Whole(header, start - top.begin());
    }
    return std::nullopt;
}

} // namespace

size_t
CommentMarkLength(const std::string& text)
{
    // A spreadsheet's error is a bad value, and no comment.
    const auto errors = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
    const auto opens = [&](const char* opening) { return text.rfind(opening, 0) == 0; };
    const size_t length = opens("//") ? 2 : std::min(text.size(), text.find_first_not_of("#%"));
    return length > 0 && any_of(errors, opens) ? 0 : length;
}

std::vector<CsvRow>
SplitMatrix(const std::string& written)
{
    std::string text = Replaced(written, {{"],[", "\n"}, {"], [", "\n"}});
    bool comment = false;
    for (size_t at = 0; at < text.size(); ++at)
    {
        const bool lineStart = at == 0 || text[at - 1] == '\n';
        comment =
            text[at] != '\n' && (lineStart ? CommentMarkLength(text.substr(at, 8)) > 0 : comment);
        text[at] = comment || text[at] == '[' || text[at] == ']' ? ' ' : text[at];
    }
    const size_t end = text.find_last_not_of(" \t\n,;");
    const size_t start = text.rfind('\n', end) + 1;
    const std::string last =
        end == std::string::npos ? "" : Trimmed(text.substr(start, end - start));
    const std::string_view delimiters = ";\t|,";
    const size_t found = delimiters.find_first_of(last);
    std::vector<CsvRow> rows =
        found == std::string::npos
            ? SplitCsv(Replaced(text, {{",", " "}, {";", " "}, {"\t", " "}}), ' ')
            : SplitCsv(text, delimiters[found]);
    for (CsvRow& row : rows)
    {
        while (row.fields.back().empty())
        {
            row.fields.pop_back();
        }
    }
    return rows;
}

bool
CountsUp(const CsvRow& row, size_t first)
{
    size_t next = first < row.fields.size() && row.fields[first] == "1" ? 1 : 0;
    return std::all_of(row.fields.begin() + first, row.fields.end(), [&](const std::string& cell) {
        return cell == std::to_string(next++);
    });
}

std::optional<SheetLayout>
FindLayout(const std::string& text, const SheetQuery& query)
{
    for (const Strings& roles : RequiredRoles(query.kind))
    {
        const bool numbered = all_of(roles, [&](auto& role) { return query.NumberOf(role) > 0; });
        if (auto layout = numbered ? NumberedLayout(text, query, roles) : std::nullopt)
        {
            return layout;
        }
    }
    std::tuple<bool, bool, size_t, bool> bestMerit;
    const auto& [hasNumbers, allFit, measures, isPlain] = bestMerit;
    std::optional<Arrangement> best;
    CsvRow header;
    ptrdiff_t headerAt = 0;
    for (const char delimiter : {',', ';', '\t', '|', WIDE_GAP, ' '})
    {
        const Arrangement arrangement{text, query, delimiter};
        const std::vector<CsvRow> top = arrangement.Rows(ROWS_BEFORE_HEADER + ROWS_SAMPLED);
        for (auto row = top.begin(); row != top.end(); ++row)
        {
            const bool own = best && best->delimiter == delimiter;
            const size_t width = row->fields.size();
            if (own && hasNumbers && !IsComment(*row))
            {
                break;
            }
            const auto required = width < 2 || width > MOST_HEADINGS
                                      ? SheetColumns()
                                      : query.RequiredIn(query.Recognise(row->fields));
            // Under a header, the N and E of angles are no headings.
            if (required.empty() ||
                (own && required[0].claim == Claim::DOUBTFUL && any_of(row->fields, HasDigits)))
            {
                continue;
            }
            const auto data = std::find_if_not(row + 1, top.end(), IsComment);
            const auto end = data + std::min<ptrdiff_t>(ROWS_SAMPLED, top.end() - data);
            const auto merit =
                arrangement.Merit(arrangement.Arrange(*row, {row, end}), IsComment(*row));
            // Unknown units may read as headings, and would hide a column that the header names.
            const bool units = own && headerAt + 1 == row - top.begin() &&
                               header.fields.size() == width && measures > std::get<2>(merit);
            // Of two comments, the one nearer to the data is the header.
            if (!units && (!best || merit > bestMerit || (own && hasNumbers && merit == bestMerit)))
            {
                best.emplace(arrangement);
                bestMerit = merit;
                header = *row;
                headerAt = row - top.begin();
            }
        }
        // Only where cells may have been aligned is a second look worth it.
        if (hasNumbers && !arrangement.blank)
        {
            break;
        }
    }
    // Prose has such words too, but among many others.
    const bool dense = measures > 1 && 2 * measures >= header.fields.size();
    const bool found = best && (!best->blank || hasNumbers || allFit || dense);
    return found ? std::optional(best->Whole(header, headerAt)) : std::nullopt;
}

} // namespace ns3::delaysched
