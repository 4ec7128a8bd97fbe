// Feeds frames from memory through Stencil-FSC into an output device of our own. It needs no FFmpeg.
using Fsc.Core;
using Fsc.Kernels;
using Fsc.Video;
using OwnFrames;

using var engine = Engine.Create();
var pipeline = new FramePipeline(engine, DisplayModel.Load("study-fsc"), new Stencil());
RunProgress done = await pipeline.RunAsync(new MovingDisc(frames: 120), new PowerMeter());
Console.WriteLine($"{done.Frames} frames on {engine.Description}");
