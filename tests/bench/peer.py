"""ParaView's side of the benchmark: `prepare FOLDER KIND DEGREE BEND` writes its file, `run FOLDER PLAN` prints timings."""
import json
import resource
import sys
import time

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util import numpy_support as arrays
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter


def wave(points):
    return np.sin(9 * points).sum(axis=-1)


def raised(points, cells, degree):
    """Lagrange cells with VTK's own node order, on shared nodes."""
    is_hex = cells.shape[1] == 8
    count = (degree + 1) ** 3 if is_hex else (degree + 1) * (degree + 2) * (degree + 3) // 6
    cell = model.vtkLagrangeHexahedron() if is_hex else model.vtkLagrangeTetra()
    cell.GetPointIds().SetNumberOfIds(count)
    cell.GetPoints().SetNumberOfPoints(count)
    cell.SetOrder(degree, degree, degree) if is_hex else cell.Initialize()
    places = np.array(cell.GetParametricCoords()).reshape(-1, 3)
    origin = points[cells[:, :1]]
    nodes = (origin + places @ (points[cells[:, [1, 3, 4] if is_hex else [1, 2, 3]]] - origin)).reshape(-1, 3)
    keys = np.rint(nodes * degree * (round(len(points) ** (1 / 3)) - 1)).astype(np.int64) @ [1, 2**20, 2**40]
    _, first, shared = np.unique(keys, return_index=True, return_inverse=True)
    return nodes[first], shared.reshape(-1, count), cell.GetCellType()


def prepare(folder, kind, degree, bend):
    points = np.fromfile(f"{folder}/points.f64").reshape(-1, 3)
    cells = np.fromfile(f"{folder}/cells.u32", np.uint32).astype(np.int64)
    size, cell_type = {"tetrahedra": (4, 10), "hexahedra": (8, 12), "polyhedra": (45, 42)}[kind]
    cells = cells.reshape(-1, size)
    if int(degree) > 0:
        points, cells, cell_type = raised(points, cells, int(degree))
    points = points + float(bend) * np.sin(5 * points[:, [1, 2, 0]])
    listed = model.vtkCellArray()
    offsets = np.arange(len(cells) + 1, dtype=np.int64) * cells.shape[1]
    listed.SetData(arrays.numpy_to_vtkIdTypeArray(offsets, 1), arrays.numpy_to_vtkIdTypeArray(cells.ravel(), 1))
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(vtkPoints())
    grid.GetPoints().SetData(arrays.numpy_to_vtk(points, 1))
    grid.SetCells(cell_type, listed)
    values = arrays.numpy_to_vtk(wave(points), 1)
    values.SetName("u")
    grid.GetPointData().SetScalars(values)
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetFileName(f"{folder}/case.vtu")
    writer.SetInputData(grid)
    writer.SetDataModeToAppended()
    writer.EncodeAppendedDataOff()
    writer.SetCompressorTypeToNone()
    writer.SetHeaderTypeToUInt64()
    writer.Write()


def error_on(surface, limit=20000):
    """Against the wave, at the centres of a surface's triangles, which is what a pixel there shows."""
    while isinstance(surface, model.vtkCompositeDataSet):
        leaves = surface.NewIterator()
        leaves.InitTraversal()
        surface = leaves.GetCurrentDataObject()
    corners = arrays.vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    corners = corners[:: max(1, len(corners) // limit)]
    points = arrays.vtk_to_numpy(surface.GetPoints().GetData())[corners].mean(axis=1)
    values = arrays.vtk_to_numpy(surface.GetPointData().GetArray("u"))[corners].mean(axis=1)
    return float(np.abs(values - wave(points)).max())


def run(folder, plan):
    plan = json.loads(plan)
    simple._DisableFirstRenderCameraReset()
    view = simple.CreateView("RenderView", ViewSize=[1280, 720])
    camera = plan["camera"]
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = camera["eye"], camera["target"], camera["up"]
    simple.Render(view)
    results, shown = {}, []
    is_foam = "force" in plan

    def finished():
        simple.Render(view)
        view.GetRenderWindow().WaitForCompletion()

    def timed(name, make):
        start = time.perf_counter()
        source = make()
        if source not in shown:
            for other in shown:
                simple.Hide(other, view)
            # The motorBike's body stays in the picture.
            shown[:] = [] if is_foam and name == "open" else [source]
            display = simple.Show(source, view)
            display.SetRepresentationType("Surface")
            display.NonlinearSubdivisionLevel = plan.get("subdivision", 1)
            if name not in ["streamlines", "q"]:
                simple.ColorBy(display, ("CELLS", "p") if is_foam else ("POINTS", "u"))
        finished()
        results[name] = time.perf_counter() - start
        return source

    def plane_at(cut, offset):
        normal = np.array(plan["normal"])
        cut.Normal, cut.Origin = list(normal), list(normal * offset / (normal @ normal))

    def sliced():
        source = simple.Slice(Input=mesh)
        plane_at(source.SliceType, plan["offset"])
        return source

    def moved():
        plane_at(section.SliceType, plan["offset"] + plan["move"])
        return section

    def crinkled():
        source = simple.Clip(Input=mesh, Crinkleclip=1)
        plane_at(source.ClipType, plan["crinkleOffset"])
        return source

    def foam_parts():
        """The whole case is read at once, as Curvis does, and values at points are left until something needs them."""
        reader = simple.OpenFOAMReader(FileName=f"{folder}/case/case.foam")
        regions = [name for name in reader.MeshRegions.Available if name.startswith("patch/motorBike")]
        reader.MeshRegions = ["internalMesh", *regions]
        reader.Createcelltopointfiltereddata = 0
        view.ViewTime = max(np.atleast_1d(reader.TimestepValues))
        parts.extend(simple.ExtractBlock(Input=reader, Selectors=[f"/Root/{name}"]) for name in ["boundary", "internalMesh"])
        return parts[0]

    def at_points():
        """Made once, in the time of the first step that needs it, like Curvis's reconstruction."""
        if len(parts) == 2:
            parts.append(simple.CellDatatoPointData(Input=mesh, ProcessAllArrays=0, CellDataArraytoprocess=["U"]))
        return parts[2]

    def traced():
        seeds = plan["seeds"]
        tracer = simple.StreamTracer(Input=at_points(), SeedType="Line", Vectors=["POINTS", "U"])
        tracer.IntegrationDirection, tracer.MaximumStreamlineLength = "FORWARD", 100
        tracer.SeedType.Point1, tracer.SeedType.Point2 = seeds["from"], seeds["to"]
        tracer.SeedType.Resolution = seeds["count"] - 1
        return tracer

    def vortices():
        gradient = simple.Gradient(Input=at_points(), ScalarArray=["POINTS", "U"], ComputeGradient=0, ComputeQCriterion=1)
        gradient.UpdatePipeline(view.ViewTime)
        return simple.Contour(Input=gradient, ContourBy=["POINTS", "Q Criterion"], Isosurfaces=[plan["isovalue"]])

    def drag():
        normals = simple.GenerateSurfaceNormals(Input=simple.ExtractSurface(Input=parts[0]), ComputeCellNormals=1)
        normals.Splitting = normals.Consistency = 0
        normals.UpdatePipeline(view.ViewTime)
        loads = simple.Calculator(Input=normals, AttributeType="Cell Data", Function="p*Normals", ResultArrayName="load")
        total = simple.IntegrateVariables(Input=loads)
        total.UpdatePipeline(view.ViewTime)
        return total.GetClientSideObject().GetOutputDataObject(0).GetCellData().GetArray("load").GetTuple3(0)[0]

    def orbit_frame():
        times = []
        for _ in range(plan["orbitFrames"]):
            start = time.perf_counter()
            view.GetActiveCamera().Azimuth(3)
            finished()
            times.append(time.perf_counter() - start)
        view.GetActiveCamera().Azimuth(-3 * len(times))
        return float(np.median(times))

    parts = []
    mesh = timed("open", foam_parts if is_foam else lambda: simple.XMLUnstructuredGridReader(FileName=[f"{folder}/case.vtu"]))
    if "orbit" in plan["steps"]:
        results["orbit"] = orbit_frame()
    if is_foam:
        mesh = parts[1]
    if "openError" in plan["steps"]:
        drawn = simple.GetRepresentation(mesh, view).GetClientSideObject().GetActiveRepresentation()
        results["openError"] = error_on(drawn.GetRenderedDataObject(0))
    if "slice" in plan["steps"]:
        section = timed("slice", sliced)
        if not is_foam:
            results["error"] = error_on(section.GetClientSideObject().GetOutputDataObject(0))
    if "move" in plan["steps"]:
        timed("move", moved)
    if "crinkle" in plan["steps"]:
        timed("crinkle", crinkled)
    if "iso" in plan["steps"]:
        timed("iso", lambda: simple.Contour(Input=mesh, ContourBy=["POINTS", "u"], Isosurfaces=[plan["isovalue"]]))
    if "streamlines" in plan["steps"]:
        timed("streamlines", traced)
    if "q" in plan["steps"]:
        timed("q", vortices)
    if "force" in plan["steps"]:
        start = time.perf_counter()
        results["drag"] = drag()
        results["force"] = time.perf_counter() - start
    results["memory"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print("RESULT", json.dumps(results), flush=True)


{"prepare": prepare, "run": run}[sys.argv[1]](*sys.argv[2:])
