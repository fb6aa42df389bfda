// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that start a program or load a library.

#include "../hook.h"
#include "program-start.h"
#include "serve.h"

#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <unistd.h>

using namespace ns3::stochastic::overlay;

namespace
{

/// Serves a @p call that takes what execve() takes, and returns an errno.
template <typename Call>
int
Start(int directory, const char* name, char** arguments, char** environment, Call call)
{
    // The Bypass must end before the call: after vfork(), the parent would be left with it.
    ProgramStart start = [&] {
        const Bypass bypass;
        return ProgramStart(directory, name, arguments, environment);
    }();
    return start.GetError() ? start.GetError() : start.Make(call);
}

/// @return the name of the program @p file, which is looked up on PATH if it has no slash
std::string
FindProgram(const char* file)
{
    return std::strchr(file, '/') || !*file ? file : SearchPath(file);
}

/// @return the arguments of execl() and its kin, up to the null that ends them
std::vector<char*>
Gather(char* first, va_list& rest)
{
    std::vector<char*> arguments{first};
    while (arguments.back())
    {
        arguments.push_back(va_arg(rest, char*));
    }
    return arguments;
}

/// The folder that the last list of actions for posix_spawn() makes its child enter.
struct SpawnFolder
{
    const void* actions;
    int directory;
};

thread_local SpawnFolder g_spawnFolder{nullptr, -1};

/// @return the descriptor to which a name is relative in the child of these @p actions
int
GetSpawnFolder(const void* actions)
{
    return actions && g_spawnFolder.actions == actions ? g_spawnFolder.directory : AT_FDCWD;
}

/// @return the path for dlopen(), valid until the next call
__attribute__((noinline)) const char*
FindLibrary(const char* name)
{
    thread_local char path[4096];
    if (!Serves(name) || !std::strchr(name, '/') || std::strchr(name, '$'))
    {
        return name;
    }
    const Bypass bypass;
    const Place place = Resolve(AT_FDCWD, name, Follow::YES);
    if (!place.isKept)
    {
        return name;
    }
    Note(Use::READ, place);
    path[place.GetPath().copy(path, sizeof path - 1)] = '\0';
    return path;
}

} // namespace

HOOK(int, execve, const char* name, char** arguments, char** environment)
{
    if (!Serves(name))
    {
        return ORIGINAL(execve)(name, arguments, environment);
    }
    return FailWith(Start(AT_FDCWD, name, arguments, environment, [](auto... all) {
        ORIGINAL(execve)(all...);
        return errno;
    }));
}

HOOK(int, fexecve, int file, char** arguments, char** environment)
{
    return IsActive() ? Hook_execve(GetProcLink(file).c_str(), arguments, environment)
                      : ORIGINAL(fexecve)(file, arguments, environment);
}

HOOK(int, execveat, int directory, const char* name, char** arguments, char** environment, int)
{
    const std::string whole =
        *name == '/' ? name : GetProcLink(directory) + (*name ? "/" : "") + name;
    return Hook_execve(whole.c_str(), arguments, environment);
}

HOOK(int, execvpe, const char* file, char** arguments, char** environment)
{
    if (!Serves(file))
    {
        return ORIGINAL(execvpe)(file, arguments, environment);
    }
    std::string name = FindProgram(file);
    if (!name.empty() && Hook_execve(name.c_str(), arguments, environment) && errno == ENOEXEC)
    {
        std::string shell = "/bin/sh"; // takes a script that names no interpreter
        std::vector<char*> words{shell.data(), name.data()};
        for (char** next = arguments; *next; ++next)
        {
            words.push_back(next[1]);
        }
        words.push_back(nullptr);
        Hook_execve(shell.c_str(), words.data(), environment);
    }
    return -1;
}

HOOK(int, execv, const char* name, char** arguments)
{
    return Hook_execve(name, arguments, environ);
}

HOOK(int, execvp, const char* file, char** arguments)
{
    return Hook_execvpe(file, arguments, environ);
}

HOOK(int, execl, const char* name, char* first, ...)
{
    va_list rest;
    va_start(rest, first);
    std::vector<char*> arguments = Gather(first, rest);
    va_end(rest);
    return Hook_execv(name, arguments.data());
}

HOOK(int, execlp, const char* file, char* first, ...)
{
    va_list rest;
    va_start(rest, first);
    std::vector<char*> arguments = Gather(first, rest);
    va_end(rest);
    return Hook_execvp(file, arguments.data());
}

HOOK(int, execle, const char* name, char* first, ...)
{
    va_list rest;
    va_start(rest, first);
    std::vector<char*> arguments = Gather(first, rest);
    char** environment = va_arg(rest, char**);
    va_end(rest);
    return Hook_execve(name, arguments.data(), environment);
}

HOOK(int, posix_spawn, int* id, const char* name, void* actions, void* how, char** args, char** env)
{
    const auto call = [&](const char* path, char** arguments, char** environment) {
        return ORIGINAL(posix_spawn)(id, path, actions, how, arguments, environment);
    };
    return Serves(name) ? Start(GetSpawnFolder(actions), name, args, env, call)
                        : call(name, args, env);
}

HOOK(int, posix_spawnp, int* id, const char* file, void* acts, void* how, char** args, char** env)
{
    if (!Serves(file))
    {
        return ORIGINAL(posix_spawnp)(id, file, acts, how, args, env);
    }
    const std::string name = FindProgram(file);
    return name.empty() ? errno : Hook_posix_spawn(id, name.c_str(), acts, how, args, env);
}

// The child of posix_spawn() calls no hook, so the names in its actions are resolved beforehand.

HOOK(int, posix_spawn_file_actions_init, void* actions)
{
    if (g_spawnFolder.actions == actions)
    {
        g_spawnFolder.actions = nullptr;
    }
    return ORIGINAL(posix_spawn_file_actions_init)(actions);
}

HOOK(int, posix_spawn_file_actions_addopen, void* to, int file, const char* name, int how, int mode)
{
    const auto prepare = [how](const Place& place, std::string& path) {
        return PrepareToOpen(place, how, path);
    };
    const int result = Serve(GetSpawnFolder(to), name, Follow::YES, prepare, [&](const char* path) {
        // Before 2.20, the C library keeps the pointer.
        return ORIGINAL(posix_spawn_file_actions_addopen)(to, file, strdup(path), how, mode);
    });
    return result < 0 ? errno : result;
}

HOOK(int, posix_spawn_file_actions_addchdir_np, void* actions, const char* name)
{
    const int result = Enter(GetSpawnFolder(actions), name, [actions](const char* path) {
        const Bypass bypass;
        close(g_spawnFolder.directory);
        g_spawnFolder = {actions, open(path, O_PATH | O_CLOEXEC)};
        return ORIGINAL(posix_spawn_file_actions_addchdir_np)(actions, path);
    });
    return result < 0 ? errno : result;
}

HOOK(int, posix_spawn_file_actions_addfchdir_np, void* actions, int directory)
{
    return IsActive()
               ? Hook_posix_spawn_file_actions_addchdir_np(actions, GetProcLink(directory).c_str())
               : ORIGINAL(posix_spawn_file_actions_addfchdir_np)(actions, directory);
}

// These two start a shell, which then calls the hooks.

HOOK(int, system, const char* command)
{
    if (IsActive())
    {
        RestoreEnvironment();
    }
    return ORIGINAL(system)(command);
}

HOOK(FILE*, popen, const char* command, const char* mode)
{
    if (IsActive())
    {
        RestoreEnvironment();
    }
    return ORIGINAL(popen)(command, mode);
}

// This must end in a jump, as it does when optimized: dlopen() searches the folders of its caller.
HOOK(void*, dlopen, const char* name, int flags)
{
    return ORIGINAL(dlopen)(FindLibrary(name), flags);
}
