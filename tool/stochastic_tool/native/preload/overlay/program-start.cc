// SPDX-License-Identifier: GPL-2.0-only

#include "program-start.h"

#include "../process-facts.h"
#include "place.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <elf.h>
#include <fcntl.h>
#include <unistd.h>

namespace ns3::stochastic::overlay
{
namespace
{

using Words = std::vector<std::string>;

constexpr int MAX_INTERPRETERS = 4; // as in Linux

Words
ListWords(char* const* array)
{
    Words words;
    for (; array && *array; ++array)
    {
        words.emplace_back(*array);
    }
    return words;
}

Words
Split(const std::string& text, char separator)
{
    Words parts(1);
    for (const char letter : text)
    {
        letter == separator ? void(parts.emplace_back()) : parts.back().push_back(letter);
    }
    return parts;
}

bool
StartsWith(const std::string& text, const std::string& start)
{
    return text.compare(0, start.size(), start) == 0;
}

/// @return the entry of an @p environment that begins with @p start, such as "PATH=", or null
std::string*
FindEntry(Words& environment, const std::string& start)
{
    const auto found = std::find_if(environment.begin(), environment.end(), [&](const auto& entry) {
        return StartsWith(entry, start);
    });
    return found == environment.end() ? nullptr : &*found;
}

/// @return the environment with which this process began
const Words&
GetFirstEnvironment()
{
    static const auto* const first = new Words(ListWords(environ)); // used after main() too
    return *first;
}

__attribute__((constructor)) void
KeepFirstEnvironment()
{
    if (IsActive())
    {
        GetFirstEnvironment();
    }
}

/// Gives back the tool's variables, which a command such as `env -i` drops.
void
AddOwnVariables(Words& environment)
{
    for (const std::string& entry : GetFirstEnvironment())
    {
        const std::string start = entry.substr(0, entry.find('=') + 1);
        const bool isPreload = start == "LD_PRELOAD=";
        std::string* present = FindEntry(environment, start);
        if (!present && (isPreload || start == "ASAN_OPTIONS=" || StartsWith(start, "STOCHASTIC_")))
        {
            environment.push_back(entry);
        }
        else if (isPreload && present->find("libstochastic-preload") == std::string::npos)
        {
            *present = entry + ' ' + present->substr(start.size());
        }
    }
}

/// The loader calls no hook, so it is told of both layers of each folder that it is to search.
void
ResolveLibraryPath(Words& environment)
{
    const std::string start = "LD_LIBRARY_PATH=";
    std::string* entry = FindEntry(environment, start);
    if (!entry || *entry == start)
    {
        return;
    }
    std::string folders;
    for (const std::string& folder : Split(entry->substr(start.size()), ':'))
    {
        const Place place = Resolve(AT_FDCWD, folder.empty() ? "." : folder, Follow::YES);
        const bool isRelative = folder[0] != '/' && folder[0] != '$';
        folders +=
            place.isRuns && !IsWithin(GetRoots().work, folder) ? ':' + GetRunPath(place.name) : "";
        folders += ':' + (isRelative && place.isUsers ? place.name : folder);
    }
    *entry = start + folders.substr(1);
}

std::string
ReadStart(const std::string& path)
{
    std::string start(4096, '\0');
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    start.resize(std::max<ssize_t>(read(file, start.data(), start.size()), 0));
    close(file);
    return start;
}

/// @return the interpreter that the @p start of a script names, and its argument if it has one
Words
ParseInterpreter(const std::string& start)
{
    std::string line = start.substr(2, start.find('\n') - 2);
    line.erase(line.find_last_not_of(" \t") + 1);
    line.erase(0, line.find_first_not_of(" \t"));
    const size_t gap = line.find_first_of(" \t");
    return gap == std::string::npos
               ? Words{line}
               : Words{line.substr(0, gap), line.substr(line.find_first_not_of(" \t", gap))};
}

/// @return whether the @p start of a file is that of a program that loads no library of ours
bool
IsSealed(const std::string& start)
{
    Elf64_Ehdr header{};
    start.copy(reinterpret_cast<char*>(&header), sizeof header);
    if (!StartsWith(start, ELFMAG) || header.e_ident[EI_CLASS] != ELFCLASS64)
    {
        return StartsWith(start, ELFMAG);
    }
    for (size_t i = 0; i < header.e_phnum; ++i)
    {
        Elf64_Phdr segment{};
        const size_t offset = header.e_phoff + i * sizeof segment;
        if (offset >= start.size() ||
            (start.copy(reinterpret_cast<char*>(&segment), sizeof segment, offset) &&
             segment.p_type == PT_INTERP))
        {
            return false;
        }
    }
    return true;
}

/// The loader takes LD_PRELOAD though it is static.
bool
IsLoader(const std::string& name)
{
    return StartsWith(GetLastPart(name), "ld-");
}

/// The loader, which ldd starts, calls no hook to open the program among its @p arguments.
void
ResolveLoadedProgram(Words& arguments)
{
    for (size_t i = 1; i < arguments.size(); ++i)
    {
        const Place place = Resolve(AT_FDCWD, arguments[i], Follow::YES);
        if (place.type == S_IFREG && StartsWith(ReadStart(place.GetPath()), ELFMAG))
        {
            arguments[i] = place.GetPath();
            return;
        }
    }
}

} // namespace

ProgramStart::ProgramStart(int directory,
                           const std::string& name,
                           char* const* arguments,
                           char* const* environment)
    : m_arguments(ListWords(arguments)),
      m_environment(ListWords(environment)),
      m_error(FindProgram(directory, name, 0))
{
    if (!m_error)
    {
        AddOwnVariables(m_environment);
        ResolveLibraryPath(m_environment);
        DivertLauncher();
    }
}

int
ProgramStart::GetError() const
{
    return m_error;
}

std::vector<char*>
ProgramStart::Point(Words& words)
{
    std::vector<char*> pointers;
    for (std::string& word : words)
    {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

int
ProgramStart::FindProgram(int directory, const std::string& name, int depth)
{
    const Place place = Resolve(directory, name, Follow::YES);
    Note(Use::LOOK, place);
    m_path = place.isKept || name[0] != '/' ? place.GetPath() : name;
    if (const int error = place.GetAbsence())
    {
        return error;
    }
    if (place.type == S_IFDIR || access(m_path.c_str(), X_OK) != 0)
    {
        return EACCES;
    }
    const std::string start = ReadStart(m_path);
    if (StartsWith(start, "#!") && !ParseInterpreter(start)[0].empty())
    {
        // The kernel would tell the script its path, and not its name.
        Words words = ParseInterpreter(start);
        words.push_back(name);
        m_arguments.erase(m_arguments.begin(), m_arguments.begin() + !m_arguments.empty());
        m_arguments.insert(m_arguments.begin(), words.begin(), words.end());
        return depth == MAX_INTERPRETERS ? ELOOP : FindProgram(AT_FDCWD, words[0], depth + 1);
    }
    if (IsSealed(start) && IsLoader(place.name))
    {
        ResolveLoadedProgram(m_arguments);
    }
    // Python finds libraries with ldconfig.
    else if (IsSealed(start) && !StartsWith(GetLastPart(place.name), "ldconfig"))
    {
        if (!IsLauncher())
        {
            return Refuse("started " + place.name +
                          ", which is linked statically, so that its files cannot be kept apart");
        }
        ReportOnce("static", {}, place.name);
    }
    return 0;
}

void
ProgramStart::DivertLauncher()
{
    const auto value = [this](const std::string& start) {
        const std::string* entry = FindEntry(m_environment, start);
        return entry ? entry->substr(start.size()) : "";
    };
    if (!value("STOCHASTIC_LAUNCHED=").empty() || !NamesLauncher(m_arguments))
    {
        return;
    }
    *FindEntry(m_environment, "LD_PRELOAD=") = "STOCHASTIC_PRELOAD=" + value("LD_PRELOAD=");
    const std::string python = value("STOCHASTIC_PYTHON=");
    m_arguments[0] = m_path;
    m_arguments.insert(m_arguments.begin(),
                       {python, "-IS", value("STOCHASTIC_ENTRY="), "launch-in-run"});
    m_path = python;
}

std::string
SearchPath(const std::string& name)
{
    int error = ENOENT;
    for (const std::string& folder : Split(GetVariable("PATH", "/bin:/usr/bin"), ':'))
    {
        std::string candidate = folder.empty() ? name : Join(folder, name);
        struct stat status;
        if (stat(candidate.c_str(), &status) == 0)
        {
            if (!S_ISDIR(status.st_mode) && access(candidate.c_str(), X_OK) == 0)
            {
                return candidate;
            }
            error = EACCES;
        }
    }
    errno = error;
    return "";
}

void
RestoreEnvironment()
{
    const Words present = ListWords(environ);
    Words wanted = present;
    AddOwnVariables(wanted);
    for (size_t i = 0; i < wanted.size(); ++i)
    {
        if (i >= present.size() || wanted[i] != present[i])
        {
            const size_t end = wanted[i].find('=');
            setenv(wanted[i].substr(0, end).c_str(), wanted[i].c_str() + end + 1, 1);
        }
    }
}

} // namespace ns3::stochastic::overlay
