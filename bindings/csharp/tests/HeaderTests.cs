using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using static Ferrotiff.Tests.Support;

namespace Ferrotiff.Tests
{
    // Holds the C# declarations against the headers.
    static class HeaderTests
    {
        static readonly Assembly Binding = typeof(TiffFile).Assembly;
        static readonly Type Native = Binding.GetType("Ferrotiff.Interop.Native", true);
        static readonly string Header = Read("ferrotiff.h");

        static readonly Dictionary<Type, string> Scalars = new Dictionary<Type, string>
        {
            [typeof(void)] = "void", [typeof(int)] = "int32_t", [typeof(uint)] = "uint32_t", [typeof(long)] = "int64_t",
            [typeof(ulong)] = "uint64_t", [typeof(ushort)] = "uint16_t", [typeof(double)] = "double",
            [typeof(float)] = "float",
            [typeof(UIntPtr)] = "size_t", [typeof(byte[])] = "uint8_t",
        };

        // A member has the name of its constant less the prefix, but for case and underscores.
        static readonly Dictionary<Type, string> Prefixes = new Dictionary<Type, string>
        {
            [typeof(RenderingIntent)] = "FTIFF_INTENT_", [typeof(ImageChoice)] = "FTIFF_IMAGE_",
            [typeof(TiffErrorKind)] = "FTIFF_ERROR_", [typeof(TiffMode)] = "FTIFF_",
            [typeof(ExportFormat)] = "FTIFF_EXPORT_",
            [typeof(TiffByteOrder)] = "FTIFF_ORDER_", [typeof(TiffSizeClass)] = "FTIFF_SIZE_",
            [typeof(TagFamily)] = "FTIFF_FAMILY_", [typeof(PixelChannels)] = "FTIFF_CHANNELS_",
            [typeof(SampleDepth)] = "FTIFF_DEPTH_", [typeof(TiffProfile)] = "FTIFF_PROFILE_",
            [typeof(ITFileType)] = "FTIFF_IT_", [typeof(ComposeOutput)] = "FTIFF_OUTPUT_",
            [typeof(FrameCoding)] = "FTIFF_CODING_", [typeof(TiffTag)] = "TIFFTAG_ TIFFTAG_EP_ EXIFTAG_",
            [typeof(TiffFieldType)] = "TIFF_ FTIFF_TYPE_", [typeof(TiffCompression)] = "COMPRESSION_",
            [typeof(TiffPhotometric)] = "PHOTOMETRIC_", [typeof(TiffPredictor)] = "PREDICTOR_",
            [typeof(TiffPlanar)] = "PLANARCONFIG_", [typeof(TiffSampleFormat)] = "SAMPLEFORMAT_",
            [typeof(DifferenceKind)] = "FTIFF_NOTE_", [typeof(PlateForm)] = "FTIFF_FORM_",
            [typeof(LercWrapper)] = "LERC_ADD_COMPRESSION_",
        };

        static readonly Dictionary<Enum, string> Renamed = new Dictionary<Enum, string>
        {
            [TiffTag.NewSubfileType] = "TIFFTAG_SUBFILETYPE", [TiffCompression.Group3] = "COMPRESSION_CCITTFAX3",
            [TiffCompression.Group4] = "COMPRESSION_CCITTFAX4", [TiffCompression.OldJpeg] = "COMPRESSION_OJPEG",
            [TiffCompression.Deflate] = "COMPRESSION_ADOBE_DEFLATE", [TiffSampleFormat.Float] = "SAMPLEFORMAT_IEEEFP",
            [TiffSampleFormat.ComplexFloat] = "SAMPLEFORMAT_COMPLEXIEEEFP",
            // The headers give this one only in a comment.
            [TiffPlanar.Line] = "32768",
        };

        public static void StructsMatch()
        {
            var claims = new List<string>();
            foreach (var declared in Find(@"typedef struct \{([^}]*)\} (\w+);", Header))
            {
                var type = Binding.GetType("Ferrotiff.Interop." + declared[2].Value, true);
                var fields = type.GetFields().OrderBy(field => (int)Marshal.OffsetOf(type, field.Name)).ToArray();
                var members = Find(@"\s*([^;]*?)(\w+)(\[\d+\])?;", declared[1].Value);
                Same(fields.Select(field => field.Name), members.Select(member => member[2].Value).ToArray());
                claims.Add($"sizeof({type.Name}) == {Marshal.SizeOf(type)}");
                for (var i = 0; i < fields.Length; i++)
                {
                    RequireType(fields[i].FieldType, members[i][1].Value, $"{type.Name}.{fields[i].Name}");
                    claims.Add($"offsetof({type.Name}, {fields[i].Name}) == {Marshal.OffsetOf(type, fields[i].Name)}");
                }
            }
            Compile(claims);
        }

        public static void FunctionsAndCallbacksMatch()
        {
            var imports = Native.GetMethods(BindingFlags.Public | BindingFlags.Static);
            Equal(imports.Length > 0, true);
            foreach (var import in imports)
            {
                RequireSignature(import, Find($@"\n(\w[\w *]*?)\b{import.Name}\(([^)]*)\);", Header).Single(),
                    import.Name);
                Marshal.Prelink(import);
            }
            foreach (var callback in Find(@"typedef (\w+) \(\*(?<name>\w+)\)\(([^)]*)\);", Header))
            {
                var type = Binding.GetType("Ferrotiff.Interop." + callback["name"].Value, true);
                RequireSignature(type.GetMethod("Invoke"), callback, type.Name);
            }
        }

        public static void ConstantsMatch()
        {
            var names = Find(@"(?:#define|\n ) (\w+) (?:= )?-?\d", Header + Read("tiff.h")).Select(match =>
                match[1].Value);
            var byPlainName = names.ToLookup(Plain);
            var values = Native.GetFields().ToDictionary(field => field.Name, field =>
                Convert.ToInt64(field.GetValue(null)));
            // The filters' numbers are TIFF/EP's, and have no constants.
            foreach (var type in Binding.GetExportedTypes().Where(type => type.IsEnum && type != typeof(CfaFilter)))
            {
                foreach (Enum member in Enum.GetValues(type))
                {
                    var found = Prefixes[type].Split(' ').SelectMany(prefix => byPlainName[Plain(prefix + member)]);
                    var name = Renamed.ContainsKey(member) ? Renamed[member] : found.FirstOrDefault();
                    values.Add(name ?? throw new Exception($"{type.Name}.{member} has no constant"),
                        Convert.ToInt64(member));
                }
            }
            Same(names.Where(name => name.StartsWith("FTIFF_")).Except(values.Keys));
            Compile(values.Select(value => $"{value.Key} == {value.Value}").ToList());
        }

        static string Read(string name) => Regex.Replace(
            File.ReadAllText(Path.Combine(Setting("FERROTIFF_INCLUDE"), name)), @"/\*.*?\*/", "",
                RegexOptions.Singleline);

        static string Plain(string name) => name.Replace("_", "").ToUpperInvariant();

        static GroupCollection[] Find(string pattern, string text)
        {
            var matches = Regex.Matches(text, pattern).Cast<Match>().Select(match => match.Groups).ToArray();
            return matches.Length > 0 ? matches : throw new Exception($"the header has no {pattern}");
        }

        static void RequireSignature(MethodInfo method, GroupCollection declared, string name)
        {
            RequireType(method.ReturnType, declared[1].Value, name);
            var parameters = declared[2].Value.Split(',').Where(parameter => parameter != "void").ToArray();
            Equal($"{name} takes {method.GetParameters().Length}", $"{name} takes {parameters.Length}");
            foreach (var parameter in method.GetParameters())
            {
                var parts = Find(@"(?s)^(.*?)(\w+)$", parameters[parameter.Position])[0];
                Equal($"{name}: {Plain(parameter.Name)}", $"{name}: {Plain(parts[2].Value)}");
                RequireType(parameter.ParameterType, parts[1].Value, $"{name}: {parameter.Name}");
            }
        }

        static void RequireType(Type type, string declared, string place)
        {
            var plain = Regex.Replace(declared, @"\bconst\b|\s", "").Replace("FTIFFStatus", "int32_t");
            if (!Matches(type, plain)) throw new Exception($"{place} is {type.Name}, but {plain} in the header");
        }

        static bool Matches(Type type, string declared)
        {
            if (type.IsByRef)
                return declared.EndsWith("*") && Matches(type.GetElementType(), declared.Remove(declared.Length - 1));
            if (type == typeof(IntPtr)) return declared.EndsWith("*") || Header.Contains($"(*{declared})");
            return declared == (Scalars.ContainsKey(type) ? Scalars[type] : type.Name);
        }

        static void Compile(List<string> claims)
        {
            var lines = claims.Select(claim => $"_Static_assert({claim}, \"C# has {claim}\");");
            File.WriteAllLines("claims.c", new[] { "#include <ferrotiff.h>" }.Concat(lines));
            Execute("cc", $"-fsyntax-only -I \"{Setting("FERROTIFF_INCLUDE")}\" claims.c");
        }
    }
}
