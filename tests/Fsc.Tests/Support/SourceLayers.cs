using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fsc.Tests;

/// <summary>Finds, with the C# compiler, where a project's code uses a folder that stands above its own.</summary>
internal static class SourceLayers
{
    private const string SharedUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Fsc.Core;
        global using Fsc.Kernels;
        global using Fsc.Video;
        """;

    /// <summary>The text of a project's files, by their paths within it.</summary>
    public static Dictionary<string, string> Read(string folder) =>
        Directory
            .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Where(path => FolderOf(path) is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(folder, path)));

    /// <summary>The top folder of a path, or "." for a file that has none.</summary>
    public static string FolderOf(string path) => path.Contains('/') ? path[..path.IndexOf('/')] : ".";

    /// <param name="project">The assembly's name.</param>
    /// <param name="files">Its source.</param>
    /// <param name="layers">Its folders, lowest first.</param>
    public static SortedSet<string> UpwardUses(string project, Dictionary<string, string> files, string[] layers)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != project)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            project,
            [.. trees, CSharpSyntaxTree.ParseText(SharedUsings)],
            references,
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );

        ILookup<int, string> declared = trees
            .SelectMany(NamesIn, (tree, name) => (tree, name))
            .ToLookup(one => Height(one.tree), one => one.name);
        SortedSet<string> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            HashSet<string> suspects =
            [
                .. declared.Where(layer => layer.Key > Height(tree)).SelectMany(names => names),
            ];
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                // Binding every name would be slow.
                if (!suspects.Contains(name.Identifier.Text))
                    continue;
                SymbolInfo found = model.GetSymbolInfo(name);
                ISymbol? symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault();
                SyntaxTree? home = symbol?.DeclaringSyntaxReferences.Select(part => part.SyntaxTree).MinBy(Height);
                if (symbol is not INamespaceSymbol && home is not null && Height(home) > Height(tree))
                    uses.Add($"{tree.FilePath} uses {home.FilePath}");
            }
        }

        return uses;

        int Height(SyntaxTree tree) => Array.IndexOf(layers, FolderOf(tree.FilePath));
    }

    /// <summary>
    /// The names by which code can reach a file. Any other member takes a value of its type, which some code must name.
    /// </summary>
    private static IEnumerable<string> NamesIn(SyntaxTree tree) =>
        tree.GetRoot()
            .DescendantNodes()
            .Select(node =>
                node switch
                {
                    BaseTypeDeclarationSyntax type => type.Identifier.Text,
                    DelegateDeclarationSyntax type => type.Identifier.Text,
                    MethodDeclarationSyntax method
                        when IsInPart(method)
                            || method.ParameterList.Parameters.Any(one => one.Modifiers.Any(SyntaxKind.ThisKeyword)) =>
                        method.Identifier.Text,
                    PropertyDeclarationSyntax property when IsInPart(property) => property.Identifier.Text,
                    VariableDeclaratorSyntax { Parent.Parent: FieldDeclarationSyntax owner } field
                        when IsInPart(owner) => field.Identifier.Text,
                    _ => null,
                }
            )
            .OfType<string>();

    private static bool IsInPart(MemberDeclarationSyntax member) =>
        member.Parent is TypeDeclarationSyntax type && type.Modifiers.Any(SyntaxKind.PartialKeyword);
}
