"""Reads the files of the counting model with NumPy and VTK. Each argument is a folder named after the grid's size."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_array_equal
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

# With no stop time, the last frame is the first after the last event, which is at 5 ms.
FRAME_TIMES = [0, 1.5, 3, 4.5, 6]


def expected(size: tuple[int, ...], time_ms: float) -> np.ndarray:
    grid = np.empty(size)
    for cell in np.ndindex(size):
        grid[cell] = int("".join(map(str, cell))) + 1000 * min(int(time_ms), 5)
    grid.flat[-1] = np.nan
    return grid


def check_image(path: Path, name: str, want: np.ndarray) -> None:
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    image = reader.GetOutput()
    assert image.GetPointData().GetScalars().GetName() == name
    assert image.GetDimensions() == (want.shape[::-1] + (1, 1))[:3]
    got = np.empty(want.shape)
    for cell in np.ndindex(want.shape):
        x, y, z = (cell[::-1] + (0, 0))[:3]
        got[cell] = image.GetScalarComponentAsDouble(x, y, z, 0)
    assert_array_equal(got, want)


def check(folder: Path) -> None:
    size = tuple(map(int, folder.name.split()))
    frames = np.array([expected(size, time) for time in FRAME_TIMES])
    assert_array_equal(np.load(folder / "frames.npy"), frames)
    assert_array_equal(np.load(folder / "final.npy"), frames[-1])
    assert_array_equal(np.loadtxt(folder / "final.csv", delimiter=",", ndmin=2), frames[-1].reshape(-1, size[-1]))
    check_image(folder / "final.vti", "out", frames[-1])
    check_image(folder / "activation.vti", "activation_ms", np.ceil((2004 - frames[0]) / 1000))

    (collection,) = folder.glob("*.pvd")
    entries = ElementTree.parse(collection).findall("Collection/DataSet")
    assert [float(entry.attrib["timestep"]) for entry in entries] == FRAME_TIMES
    for entry, frame in zip(entries, frames):
        check_image(folder / entry.attrib["file"], "out", frame)
    print("right")


for argument in sys.argv[1:]:
    check(Path(argument))
