using System.Globalization;
using System.Reflection;

namespace Fsc.Kernels;

/// <summary>Lists, sets and checks the properties of a method that are marked as options, by reflection.</summary>
/// <remarks>
/// An attribute on <see cref="Method"/> keeps those of every subclass through trimming and AOT. A generator could not
/// do that for an application's methods, which are not partial.
/// </remarks>
internal static class MethodOptions
{
    public static IReadOnlyList<MethodOption> Describe(Method method) =>
        [.. Find(method).Select(option => Describe(method, option))];

    /// <summary>Sets an option in place, so <paramref name="copy"/> must be a copy that nobody else holds.</summary>
    public static Method Set(Method copy, string name, string text)
    {
        Entry[] options = Find(copy);
        Entry option = options.FirstOrDefault(option => OptionText.Matches(name, option.Name))
            ?? throw OptionText.UnknownKey($"Method '{copy.Name}'", name, options.Select(option => option.Name));
        object value = Parse(option.Property.PropertyType, text.Trim()) ?? throw Wrong(copy, option, text);
        option.Property.SetValue(copy, value);
        Validate(copy);
        return copy;
    }

    public static void Validate(Method method)
    {
        foreach (Entry option in Find(method))
        {
            object? value = option.Property.GetValue(method);
            bool fits = value switch
            {
                int number => number >= option.Rules.Least && number <= option.Rules.Most,
                double number => number >= option.Rules.Least && number <= option.Rules.Most,
                Enum choice => Enum.IsDefined(choice.GetType(), choice),
                _ => value is not null,
            };
            if (!fits)
                throw Wrong(method, option, Format(value));
        }
    }

    private static MethodOption Describe(Method method, Entry option) =>
        new(option.Name, Format(option.Property.GetValue(method)), Accepts(option), option.Rules.Help);

    // A method's own options come before those that it inherits, and hide any of the same name.
    private static Entry[] Find(Method method)
    {
        List<Entry> options = [];
        foreach (PropertyInfo property in method.GetType().GetProperties())
        {
            if (property.GetCustomAttribute<OptionAttribute>() is OptionAttribute rules)
                options.Add(new(Names.Spell(property.Name), property, rules));
        }

        return [.. options.DistinctBy(option => option.Name)];
    }

    private static object? Parse(Type type, string text)
    {
        if (type.IsEnum)
            return Choices(type).FirstOrDefault(choice => OptionText.Matches(text, Names.Spell(choice)));
        if (type == typeof(bool))
        {
            return text.ToUpperInvariant() switch
            {
                "TRUE" or "ON" or "YES" or "1" => true,
                "FALSE" or "OFF" or "NO" or "0" => false,
                _ => null,
            };
        }
        if (type == typeof(int))
            return OptionText.Whole(text);
        if (type == typeof(double))
            return OptionText.Number(text);
        return text;
    }

    private static IEnumerable<Enum> Choices(Type type) =>
        Enum.GetValuesAsUnderlyingType(type).Cast<object>().Select(value => (Enum)Enum.ToObject(type, value));

    private static string Format(object? value) =>
        value switch
        {
            Enum choice => Names.Spell(choice),
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string Accepts(Entry option)
    {
        Type type = option.Property.PropertyType;
        if (type.IsEnum)
            return string.Join(" | ", Choices(type).Select(Names.Spell));
        if (type == typeof(int))
            return OptionText.WholeRange(option.Rules.Least, option.Rules.Most);
        if (type == typeof(double))
            return OptionText.NumberRange(option.Rules.Least, option.Rules.Most);
        return type == typeof(bool) ? "true | false" : "text";
    }

    private static SettingsException Wrong(Method method, Entry option, string text) =>
        OptionText.WrongValue($"method '{method.Name}'", option.Name, Accepts(option), text);

    private sealed record Entry(string Name, PropertyInfo Property, OptionAttribute Rules);
}
