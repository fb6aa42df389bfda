// SPDX-License-Identifier: GPL-2.0-only

// Carries out the steps in a file with std::filesystem and the C library; see sequences.py.

#include <cstring>
#include <dirent.h>
#include <filesystem>
#include <fstream>
#include <ftw.h>
#include <functional>
#include <glob.h>
#include <iostream>
#include <map>
#include <set>
#include <unistd.h>

namespace fs = std::filesystem;

namespace
{

std::string g_name;
std::string g_other;
std::string g_text;
std::multiset<std::string> g_found; // printed in order, since a listing has none

void
Write(std::ios::openmode mode)
{
    std::cout << std::fstream(g_name, std::ios::out | mode).write(g_text.data(), 2).good();
}

void
Read()
{
    char line[64] = "";
    FILE* file = std::fopen(g_name.c_str(), "r");
    std::cout << (file && std::fgets(line, sizeof line, file) ? line : "-");
    std::cout << (file && std::fclose(file));
}

void
List()
{
    dirent** entries = nullptr;
    for (int i = scandir(g_name.c_str(), &entries, nullptr, alphasort); i-- > 0;)
    {
        std::cout << entries[i]->d_name << ' ';
    }
    glob_t matches{};
    glob((g_name + "/*/[a-c]").c_str(), GLOB_MARK, nullptr, &matches);
    g_found.insert(matches.gl_pathv, matches.gl_pathv + matches.gl_pathc);
}

void
Walk()
{
    const auto visit = [](const char* name, const struct stat*, int kind, FTW* where) {
        g_found.insert(name + std::to_string(kind) + std::to_string(where->level));
        return 0;
    };
    std::cout << nftw(g_name.c_str(), visit, 8, FTW_PHYS | FTW_DEPTH);
    for (const auto& entry : fs::recursive_directory_iterator(g_name))
    {
        g_found.insert(entry.path());
    }
}

void
MakeTemporary()
{
    std::string folder = g_name + "/XXXXXX";
    if (mkdtemp(folder.data()))
    {
        std::string file = folder + "/XXXXXX";
        std::cout << close(mkstemp(file.data())) << fs::exists(file) << fs::remove_all(folder);
    }
}

void
CopyTree()
{
    // Whether a copy meets itself depends on the order of a listing.
    const std::string source = fs::canonical(g_name) / "";
    const std::string target = fs::weakly_canonical(fs::absolute(g_other)) / "";
    if (!fs::exists(g_other) && target.rfind(source, 0) != 0)
    {
        fs::copy(g_name, g_other, fs::copy_options::recursive | fs::copy_options::copy_symlinks);
    }
}

void
Enter()
{
    fs::current_path(g_name);
    std::cout << fs::current_path() << fs::read_symlink("/proc/self/cwd");
}

} // namespace

int
main(int, char** arguments)
{
    const std::map<std::string, std::function<void()>> operations{
        {"read", Read},
        {"write", [] { Write(std::ios::trunc); }},
        {"append", [] { Write(std::ios::app); }},
        {"update", [] { Write(std::ios::in); }},
        {"truncate", [] { fs::resize_file(g_name, 4); }},
        {"touch", [] { fs::last_write_time(g_name, fs::file_time_type::clock::now()); }},
        {"chmod", [] { fs::permissions(g_name, fs::perms::owner_all); }},
        {"status", [] { std::cout << fs::is_symlink(g_name) << fs::file_size(g_name); }},
        {"list", List},
        {"walk", Walk},
        {"real", [] { std::cout << fs::canonical(g_name); }},
        {"mkdir", [] { std::cout << fs::create_directory(g_name); }},
        {"mkdirs", [] { std::cout << fs::create_directories(g_name); }},
        {"remove", [] { std::cout << fs::remove(g_name); }},
        {"rmdir", [] { std::cout << (rmdir(g_name.c_str()) == 0 ? 0 : errno); }},
        {"clear", [] { std::cout << fs::remove_all(fs::canonical(g_name)); }},
        {"enter", Enter},
        {"readlink", [] { std::cout << fs::read_symlink(g_name); }},
        {"temporary", MakeTemporary},
        {"rename", [] { fs::rename(g_name, g_other); }},
        {"copy", [] { fs::copy_file(g_name, g_other, fs::copy_options::overwrite_existing); }},
        {"copytree", CopyTree},
        {"link", [] { fs::create_hard_link(g_name, g_other); }},
        {"symlink", [] { fs::create_symlink(g_name, g_other); }},
    };
    std::ifstream steps(arguments[1]);
    std::string operation;
    for (int number = 10; steps >> operation >> g_name >> g_other; ++number)
    {
        g_text = std::to_string(number);
        std::cout << operation << ' ' << g_name << ' ' << g_other << ": ";
        try
        {
            operations.at(operation)();
        }
        catch (const fs::filesystem_error& error)
        {
            std::cout << error.code().message();
        }
        for (; !g_found.empty(); g_found.erase(g_found.begin()))
        {
            std::cout << ' ' << *g_found.begin();
        }
        std::cout << '\n';
    }
}
