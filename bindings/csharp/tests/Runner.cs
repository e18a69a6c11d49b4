using System;
using System.IO;
using System.Linq;
using System.Reflection;

namespace Ferrotiff.Tests
{
    // Runs each public method of each class named *Tests, in an empty folder. An argument picks by part of the name.
    static class Runner
    {
        static int Main(string[] arguments)
        {
            var tests = typeof(Runner).Assembly.GetTypes().Where(type => type.Name.EndsWith("Tests"))
                .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
                .Where(test => arguments.All(part => Picks(part, test.Name))).ToList();
            var failed = tests.Count(test => !Passes(test));
            Console.WriteLine($"{tests.Count - failed} passed, {failed} failed");
            return failed == 0 && tests.Count > 0 ? 0 : 1;
        }

        // A part that starts with a minus sign leaves its tests out.
        static bool Picks(string part, string name) =>
            part[0] == '-' ? !name.Contains(part.Substring(1)) : name.Contains(part);

        static bool Passes(MethodInfo test)
        {
            var folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName()));
            Directory.SetCurrentDirectory(folder.FullName);
            try
            {
                test.Invoke(null, null);
                return true;
            }
            catch (TargetInvocationException failure)
            {
                Console.WriteLine($"FAILED {test.Name}: {failure.InnerException}");
                return false;
            }
            finally
            {
                Directory.SetCurrentDirectory(Path.GetTempPath());
                folder.Delete(true);
            }
        }
    }
}
