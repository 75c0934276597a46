// SPDX-License-Identifier: GPL-2.0-only

#include "io/text-files.h"

#include "core/stated-limits.h"
#include "io/csv.h"

#include "ns3/delay-sched-io.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iconv.h>
#include <regex>
#include <unistd.h>

namespace ns3::delaysched
{

namespace
{

constexpr const char* ZERO_BYTE = "a zero byte; this is not a text file";

/// Files are read and decoded in steps of this size, so that no buffer is larger than its text.
constexpr size_t CHUNK_BYTES = 1 << 16;
/// Bytes at a file's start in which an XML declaration is looked for.
constexpr size_t LONGEST_DECLARATION = 200;

InputError
NotText(const std::string& place, const std::string& cause)
{
    return InputError{place + ": " + cause + ". " + READABLE_FORMATS};
}

bool
IsKnownEncoding(const std::string& encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    return reinterpret_cast<intptr_t>(converter) != -1 && iconv_close(converter) == 0;
}

struct Decoded
{
    std::string text; ///< up to the first bad byte
    bool whole;
};

Decoded
Decode(const std::string& bytes, const std::string& encoding)
{
    if (!IsKnownEncoding(encoding))
    {
        throw InputError("the encoding '" + encoding + "' is unknown");
    }
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    std::string text;
    text.reserve(bytes.size());
    // iconv only reads through this pointer.
    char* in = const_cast<char*>(bytes.data());
    size_t inLeft = bytes.size();
    std::string chunk(CHUNK_BYTES, '\0');
    for (bool full = true; full;)
    {
        char* out = chunk.data();
        size_t outLeft = chunk.size();
        full = iconv(converter, &in, &inLeft, &out, &outLeft) == SIZE_MAX && errno == E2BIG;
        text.append(chunk, 0, chunk.size() - outLeft);
    }
    iconv_close(converter);
    return {std::move(text), inLeft == 0};
}

std::string
LastLineOf(const std::string& text)
{
    return "line " + std::to_string(1 + std::count(text.begin(), text.end(), '\n'));
}

/// UTF-16 shows by its mark or, as these files start in ASCII, by a zero byte.
std::string
WideEncodingOf(const std::string& bytes)
{
    if (bytes.size() < 2)
    {
        return "";
    }
    if (bytes.compare(0, 2, "\xff\xfe") == 0 || (bytes[0] != 0 && bytes[1] == 0))
    {
        return "UTF-16LE";
    }
    return bytes.compare(0, 2, "\xfe\xff") == 0 || (bytes[0] == 0 && bytes[1] != 0) ? "UTF-16BE"
                                                                                    : "";
}

/// What an XML file that is not UTF-8 declares, if its bytes bear that out. Otherwise empty.
std::string
DeclaredEncodingOf(const std::string& bytes)
{
    static const std::regex declaration(R"(^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["'])");
    const std::string top = bytes.substr(0, LONGEST_DECLARATION);
    std::smatch match;
    if (!std::regex_search(top, match, declaration))
    {
        return "";
    }
    // Windows gives that name to its own, which has some more letters.
    const std::string encoding = Lowered(match[1]) == "iso-8859-1" ? "WINDOWS-1252" : match.str(1);
    if (!IsKnownEncoding(encoding))
    {
        return "";
    }
    const Decoded decoded = Decode(bytes, encoding);
    return decoded.whole && decoded.text.rfind(match[0], 0) == 0 ? encoding : "";
}

/// Fortran begins with the length of a short record, which newer files fill with '2D' or '3D'.
bool
IsBinaryArrivals(const std::string& path, const std::string& bytes)
{
    constexpr size_t LENGTH_BYTES = 4;
    if (bytes.size() < 2 * LENGTH_BYTES || bytes.compare(1, 3, "\0\0\0", 3) != 0)
    {
        return false;
    }
    const std::string record = bytes.substr(LENGTH_BYTES, LENGTH_BYTES);
    return record == "'2D'" || record == "'3D'" ||
           std::filesystem::path(path).extension() == ".arr";
}

std::string
WithLineFeeds(std::string text)
{
    text.erase(0, text.compare(0, 3, "\xef\xbb\xbf") == 0 ? 3 : 0);
    size_t kept = std::min(text.size(), text.find('\r'));
    for (size_t index = kept; index < text.size(); ++index)
    {
        if (text[index] != '\r' || text[index + 1] != '\n')
        {
            text[kept++] = text[index] == '\r' ? '\n' : text[index];
        }
    }
    text.resize(kept);
    return text;
}

} // namespace

std::string
ReadBytes(const std::string& path)
{
    std::ifstream file(path, std::ios::binary);
    std::string bytes;
    std::string chunk(CHUNK_BYTES, '\0');
    while (file.read(chunk.data(), static_cast<std::streamsize>(chunk.size())).gcount() > 0)
    {
        bytes.append(chunk, 0, file.gcount());
        if (bytes.size() > MAX_FILE_BYTES)
        {
            throw LimitError(path + ": larger than the limit of " +
                             std::to_string(MAX_FILE_BYTES >> 20) + " MiB");
        }
    }
    if (!file.eof() || file.bad())
    {
        throw InputError(path + ": cannot be read: " + std::strerror(errno));
    }
    return bytes;
}

std::string
ReadText(const std::string& path, Reading& reading)
{
    const std::string bytes = ReadBytes(path);
    if (bytes.compare(0, 4, "PK\3\4") == 0)
    {
        throw NotText(path, "is a workbook or an archive; save the sheet as CSV");
    }
    if (IsBinaryArrivals(path, bytes))
    {
        throw InputError(
            path +
            ": holds Bellhop's binary arrivals; only the ASCII ones of the run type A can be read");
    }
    std::string encoding = WideEncodingOf(bytes);
    // netCDF, HDF5, shapefiles and the like
    if (const size_t zero = bytes.find('\0');
        zero != std::string::npos && encoding.empty() && reading.encoding.empty())
    {
        throw NotText(path + ": " + LastLineOf(bytes.substr(0, zero)), ZERO_BYTE);
    }
    Decoded decoded = Decode(bytes, encoding.empty() ? "UTF-8" : encoding);
    if (!decoded.whole && encoding.empty())
    {
        encoding = reading.encoding.empty() ? DeclaredEncodingOf(bytes) : reading.encoding;
        if (encoding.empty())
        {
            reading.warnings.push_back(
                path + ": " + LastLineOf(decoded.text) +
                ": not UTF-8, so read as Windows-1252; if names look wrong, give --encoding");
            encoding = "WINDOWS-1252";
        }
        decoded = Decode(bytes, encoding);
    }
    if (!decoded.whole)
    {
        throw InputError(path + ": " + LastLineOf(decoded.text) + ": not valid " + encoding +
                         "; save the file as UTF-8, or give --encoding");
    }
    if (const size_t zero = decoded.text.find('\0'); zero != std::string::npos)
    {
        throw NotText(path + ": " + LastLineOf(decoded.text.substr(0, zero)), ZERO_BYTE);
    }
    return WithLineFeeds(std::move(decoded.text));
}

void
SaveFile(const std::string& path, const std::string& text)
{
    namespace fs = std::filesystem;
    std::error_code error;
    // Renaming would replace a device, a pipe or a link instead of writing to it.
    const bool special = fs::exists(path, error) && !fs::is_regular_file(path, error);
    const std::string target =
        special || !fs::exists(path, error) ? path : fs::canonical(path, error).string();
    const std::string draft = special ? path : target + ".part" + std::to_string(getpid());
    std::ofstream file(draft, std::ios::binary);
    file << text;
    file.close();
    if (!file || (!special && std::rename(draft.c_str(), target.c_str()) != 0))
    {
        const std::string cause = std::strerror(errno);
        if (!special)
        {
            fs::remove(draft, error);
        }
        throw InputError(path + ": cannot be written: " + cause);
    }
}

} // namespace ns3::delaysched
