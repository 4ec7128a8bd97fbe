using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Fsc.Tests;

/// <summary>
/// Walks every public type, so that each new member is held to the same rules about a caller's slips.
/// </summary>
public partial class PublicSurfaceTests
{
    private const BindingFlags Own =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    // The library gives these out and never takes them back, so a null in one harms only whoever put it there.
    private static readonly Type[] Results =
    [
        typeof(DeviceCheck),
        typeof(DeviceInfo),
        typeof(Figures),
        typeof(Flicker),
        typeof(InputFact),
        typeof(MethodOption),
        typeof(PatternInfo),
        typeof(PsfFit),
        typeof(StudyOutcome),
        typeof(FscException),
        typeof(SettingsException),
    ];

    private static IEnumerable<MethodBase> Members =>
        Specimens
            .PublicTypes.SelectMany(MembersOf)
            .Where(member => member.IsStatic || !Results.Contains(member.DeclaringType));

    [Fact]
    public void A_null_argument_or_property_is_refused_by_name()
    {
        var nullability = new NullabilityInfoContext();
        List<string> faults = [];
        int tried = 0;
        using var specimens = new Specimens();
        foreach (MethodBase member in Members)
        {
            foreach (ParameterInfo parameter in member.GetParameters().Where(MustNotBeNull))
            {
                tried++;
                Exception? error = CallWith(specimens, member, parameter, null);
                if (error is not ArgumentNullException refusal || !IsNameOf(refusal.ParamName, parameter))
                    faults.Add(Describe(member, error, parameter.Name));
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(tried, 150, int.MaxValue);

        bool MustNotBeNull(ParameterInfo parameter) =>
            parameter.ParameterType is { IsValueType: false, IsByRef: false, IsGenericParameter: false }
            && nullability.Create(parameter).WriteState == NullabilityState.NotNull;
    }

    [Fact]
    public void A_null_inside_a_list_is_refused()
    {
        List<string> faults = [];
        using var specimens = new Specimens();
        foreach (MethodBase member in Members)
        {
            foreach (ParameterInfo parameter in member.GetParameters())
            {
                Type type = parameter.ParameterType;
                if (type is not { IsInterface: true, GenericTypeArguments: [{ IsValueType: false } element] })
                    continue;
                Exception? error = CallWith(specimens, member, parameter, Array.CreateInstance(element, 1));
                if (error is not ArgumentException)
                    faults.Add(Describe(member, error, parameter.Name));
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Whatever_is_disposed_refuses_to_work_and_can_be_disposed_again()
    {
        List<string> faults = [];
        using var specimens = new Specimens();
        Type[] disposables = [.. Specimens.PublicTypes.Where(typeof(IDisposable).IsAssignableFrom)];
        foreach (Type type in disposables)
        {
            var target = (IDisposable)specimens.Of(type);
            target.Dispose();
            target.Dispose();
            foreach (MethodInfo method in type.GetMethods(Own).Where(IsWork).Select(Closed))
            {
                Exception? error = Record.Exception(() =>
                    Specimens.Call(method, target, specimens.ArgumentsFor(method))
                );

                // A property may still answer, and stopping is allowed at any time.
                bool mayPass = method.IsSpecialName || method.Name == nameof(IOutputDevice.Stop);
                if (error is not ObjectDisposedException && !(error is null && mayPass))
                    faults.Add(Describe(method, error));
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(disposables.Length, 20, int.MaxValue);

        static bool IsWork(MethodInfo method) =>
            !method.IsStatic
            && !method.Name.StartsWith("Dispose", StringComparison.Ordinal)
            && !method.Name.StartsWith("set_", StringComparison.Ordinal);
    }

    [Fact]
    public void A_device_that_was_not_started_says_so()
    {
        List<string> faults = [];
        using var specimens = new Specimens();
        Type[] stateless = [typeof(IOutputDevice), typeof(NullOutput), typeof(RawOutput), typeof(CombinedOutput)];
        foreach (Type type in Specimens.PublicTypes.Where(typeof(IOutputDevice).IsAssignableFrom).Except(stateless))
        {
            var device = (IOutputDevice)specimens.Of(type);
            Exception? error = Record.Exception(() => device.Write(specimens.Of<FieldPlanes>(), default));
            if (error is not InvalidOperationException)
                faults.Add($"{type.Name}.Write: {error?.GetType().Name ?? "no exception"}");
            if (Record.Exception(() => device.Stop(RunOutcome.Failed)) is Exception fault)
                faults.Add($"{type.Name}.Stop: {fault.GetType().Name}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("Fsc.Core")]
    [InlineData("Fsc.Kernels")]
    [InlineData("Fsc.Video")]
    [InlineData("Fsc.Window")]
    public void No_text_of_the_library_names_a_flag_of_the_tool(string project) =>
        Assert.Empty(
            from file in SourceLayers.Read(Path.Combine(Needs.Root, "src", project))
            from token in CSharpSyntaxTree.ParseText(file.Value).GetRoot().DescendantTokens()
            where token.Value is string text && Flag().IsMatch(text)
            select $"{file.Key}: {token}"
        );

    [GeneratedRegex(@"(^|\s)--[a-z]")]
    private static partial Regex Flag();

    private static IEnumerable<MethodBase> MembersOf(Type type)
    {
        if (type.IsInterface || type.ContainsGenericParameters)
            return [];
        IEnumerable<MethodBase> methods = type.GetMethods(Own).Where(method => !method.IsGenericMethodDefinition);
        return [.. type.IsAbstract ? [] : type.GetConstructors(), .. methods];
    }

    private static MethodInfo Closed(MethodInfo method) =>
        !method.IsGenericMethodDefinition ? method
        : method.GetGenericArguments()[0].Name == "TKernel" ? method.MakeGenericMethod(typeof(KernelSlipTests.Fill))
        : method.MakeGenericMethod(typeof(float));

    private static Exception? CallWith(Specimens specimens, MethodBase member, ParameterInfo parameter, object? value)
    {
        object? target = member is MethodInfo { IsStatic: false, DeclaringType.IsByRefLike: false }
            ? specimens.Of(member.DeclaringType!)
            : null;
        object?[] arguments = specimens.ArgumentsFor(member, except: parameter);
        arguments[parameter.Position] = value;
        return Record.Exception(() => Specimens.Call(member, target, arguments));
    }

    // The parameter of a property's setter is always called "value", so there the property's name is given.
    private static bool IsNameOf(string? name, ParameterInfo parameter) =>
        name == parameter.Name || $"set_{name}" == parameter.Member.Name;

    private static string Describe(MethodBase member, Exception? error, string? parameter = null) =>
        $"{member.DeclaringType!.Name}.{member.Name}({parameter}): {error?.GetType().Name ?? "no exception"}";
}
