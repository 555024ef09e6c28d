"""Writes images with other people's libraries into the current folder.

Each sound image NAME in good/ has a file expected/NAME of big-endian doubles: the counts along x, y
and z, the voxel size, and the values with x running fastest. Those in bad/ must be refused.
"""

import gzip
import struct
import subprocess
import zlib
from pathlib import Path
from typing import Any, Callable, Sequence

import nibabel
import numpy as np
import tifffile
from PIL import Image
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOImage import vtkMetaImageWriter

TYPES = "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".split()
ORDERS = {"little": "<", "big": ">"}
VOXEL = (0.0607, 0.25, 2.0)
RANDOM = np.random.default_rng(1)


def values(kind: Any, shape: Any = (5, 19, 37)) -> Any:
    """Random values over the type's range, with two labels only in the first slices."""
    if kind[0] == "f":
        array = (100 * RANDOM.standard_normal(shape)).astype(kind)
    else:
        limits = np.iinfo(kind)
        array = RANDOM.integers(max(limits.min, -2**52), min(limits.max, 2**52), shape, kind, True)
    array[:2] = array[:2] > 9
    return array


BYTES = values("u1")
SHORTS = values("u2")
BITS = BYTES % 2 == 1


def good(name: str, array: Any, voxel: Sequence[float] = (1, 1, 1)) -> Path:
    numbers = np.concatenate([array.shape[::-1], voxel, array.astype("f8").ravel()])
    numbers.astype(">f8").tofile(f"expected/{name}")
    return Path("good", name)


def bad(name: str) -> Path:
    return Path("bad", name)


def spoil(name: str, original: str, change: Callable[[bytes], bytes]) -> None:
    bad(name).write_bytes(change(Path("good", original).read_bytes()))


def overwrite(at: int, new: bytes) -> Callable[[bytes], bytes]:
    return lambda data: data[:at] + new + data[at + len(new):]


def numpy_files() -> None:
    for kind in TYPES:
        array = values(kind)
        for order, mark in ORDERS.items():
            np.save(good(f"{kind}-{order}.npy", array), array.astype(mark + kind))
            fortran = np.asfortranarray(array.astype(mark + kind))
            np.savez_compressed(good(f"{kind}-{order}-fortran.npz", array), fortran)
    for version in (1, 2, 3):
        with open(good(f"bool-{version}.npy", BITS), "wb") as file:
            np.lib.format.write_array(file, BITS, (version, 0))
    np.savez(good("only-solid.npz", BYTES), voxel=VOXEL, notes=np.array({"a": 1}), scan=BYTES)
    np.savez(good("named.npz", BYTES), mask=BITS, image=BYTES)
    # More than a page of memory, with the 257th value in the second.
    large = RANDOM.integers(0, 256, (103, 101, 107)).astype("i2")
    large[-1, -1, -2] = -7
    np.save(good("large.npy", large), large)
    np.save(good("large-fortran.npy", large), np.asfortranarray(large))

    np.save(bad("flat.npy"), BYTES[0])
    np.save(bad("four.npy"), np.zeros((2, 4, 5, 3)))
    np.save(bad("empty.npy"), np.zeros((2, 0, 3)))
    np.save(bad("complex.npy"), BYTES.astype(complex))
    np.save(bad("pickled.npy"), BYTES.astype(object))
    np.save(bad("long.npy"), np.full((2, 2, 2), 2**53 + 1))
    for name, value in ("nan", np.nan), ("infinite", np.inf):
        floats = values("f4")
        floats[4, 2, 3] = value
        np.save(bad(f"{name}.npy"), floats if name == "nan" else np.asfortranarray(floats))
    for name, side in ("huge", 2**32), ("hollow", 1000):
        with open(bad(f"{name}.npy"), "wb") as file:
            header = {"descr": "<f8", "fortran_order": False, "shape": (side,) * 3}
            np.lib.format.write_array_header_1_0(file, header)
    np.savez(bad("two.npz"), a=BYTES, b=BITS)
    np.savez(bad("flat.npz"), a=BYTES[0])
    spoil("cut.npy", "u2-little.npy", lambda data: data[:-1])
    spoil("cut.npz", "named.npz", lambda data: data[:-100])
    spoil("flipped.npz", "named.npz", overwrite(5000, b"twoscale"))


def tiff(path: Path, array: Any, photometric: str = "minisblack", **options: Any) -> Path:
    tifffile.imwrite(path, array, photometric=photometric, **options)
    return path


def tiffcp(original: str, path: Path, *options: str) -> None:
    subprocess.run(["tiffcp", *options, f"good/{original}", path], check=True)


def pillow_stack(path: Path, slices: Any, **options: Any) -> None:
    first, *rest = (Image.fromarray(one) for one in slices)
    first.save(path, save_all=True, append_images=rest, **options)


def tiff_files() -> None:
    for kind in TYPES:
        array = values(kind)
        tiff(good(f"{kind}.tif", array), array)
        tiff(good(f"{kind}-big-tiled.tif", array), array, byteorder=">", bigtiff=True,
             tile=(16, 16), compression="zlib")
        tiffcp(f"{kind}.tif", good(f"{kind}-lzw-differences.tif", array), "-c", "lzw:2", "-B")
        tiffcp(f"{kind}.tif", good(f"{kind}-packbits.tif", array), "-c", "packbits", "-r", "4")
        if kind[0] == "f":
            tiffcp(f"{kind}.tif", good(f"{kind}-planes.tif", array), "-c", "zip:3")
    # Enough for LZW to fill its table, with noise and with long runs.
    wide = values("u2", (3, 150, 170))
    tiff(good("wide.tif", wide), wide, bigtiff=True)
    for way in "lzw", "zstd", "lzma", "packbits":
        tiffcp("wide.tif", good(f"wide-{way}.tif", wide), "-c", way, "-r", "150")
    tiffcp("wide.tif", good("wide-reversed.tif", wide), "-c", "lzw", "-f", "lsb2msb")
    for shade in "minisblack", "miniswhite":
        tiff(good(f"{shade}.tif", BYTES), BYTES, shade)
        tiff(good(f"bits-{shade}.tif", BITS), BITS, shade)
        for way in "g3", "g4", "lzw":
            tiffcp(f"bits-{shade}.tif", good(f"bits-{shade}-{way}.tif", BITS), "-c", way)
    tiff(good("palette.tif", BYTES), BYTES, "palette", colormap=values("u2", (3, 256)))
    tiff(good("one-directory.tif", SHORTS), SHORTS, truncate=True)
    tiff(good("printed.tif", BYTES), BYTES, resolution=(300, 300))
    for way in "raw", "tiff_lzw", "tiff_adobe_deflate":
        pillow_stack(good(f"pillow-{way}.tif", SHORTS), SHORTS, compression=way)
    even = np.arange(3, dtype="u1").reshape(3, 1, 1) * np.full((16, 24), 64, "u1")
    pillow_stack(good("jpeg.tif", even), even, compression="jpeg", quality=100)
    with tifffile.TiffWriter(good("thumbnail.tif", BYTES)) as writer:
        writer.write(BYTES[0, ::2, ::2], subfiletype=1, metadata=None)
        writer.write(BYTES, photometric="minisblack", metadata=None)

    across: dict[str, Any] = {"imagej": True, "resolution": (1 / VOXEL[0], 1 / VOXEL[1])}
    notes = {"axes": "ZYX", "spacing": VOXEL[2], "unit": "micron"}
    tiff(good("imagej.tif", SHORTS, VOXEL), SHORTS, metadata=notes, **across)
    tiff(good("imagej-one-directory.tif", SHORTS, VOXEL), SHORTS, metadata=notes, truncate=True,
         byteorder=">", **across)
    tiff(good("imagej-units.tif", SHORTS, VOXEL), SHORTS,
         metadata=notes | {"spacing": 0.002, "zunit": "mm"}, **across)
    tiff(good("imagej-no-depth.tif", SHORTS, (*VOXEL[:2], 1)), SHORTS, metadata={"unit": "mm"},
         **across)
    sizes = {"PhysicalSizeX": VOXEL[0], "PhysicalSizeY": VOXEL[1], "PhysicalSizeZ": 2000}
    tiff(good("stack.ome.tif", SHORTS, VOXEL), SHORTS,
         metadata={"axes": "ZYX", "PhysicalSizeZUnit": "nm", **sizes})

    four = np.zeros((5, 2, 6, 7), "u1")
    tiff(bad("four.tif"), four)
    tiff(bad("channels.tif"), four, imagej=True, metadata={"axes": "ZCYX"})
    tiff(bad("channels.ome.tif"), four, metadata={"axes": "ZCYX"})
    tiff(bad("colour.tif"), np.zeros((5, 6, 7, 3), "u1"), "rgb")
    tiff(bad("flat.tif"), BYTES[0])
    tiff(bad("complex.tif"), BYTES.astype("c8"))
    pillow_stack(bad("sizes.tif"), [BYTES[0], BYTES[1], BYTES[2, 1:]])
    pillow_stack(bad("types.tif"), [BYTES[0], SHORTS[1]])
    spoil("cut.tif", "u1.tif", lambda data: data[:-200])
    spoil("cut-pixels.tif", "pillow-raw.tif", lambda data: data[:-200])
    spoil("cut-imagej.tif", "imagej-one-directory.tif", lambda data: data[:-200])
    spoil("fewer.tif", "imagej.tif", lambda data: data.replace(b"images=5", b"images=6"))
    spoil("flipped.tif", "wide-lzma.tif", overwrite(30, b"twoscale"))
    for name, tags in {
        "huge.tif": {"ImageWidth": 2**31, "ImageLength": 2**31},
        "hollow.tif": {"ImageWidth": 30000, "ImageLength": 30000, "RowsPerStrip": 30000},
        "jpeg2000.tif": {"Compression": 34712},
    }.items():
        with tifffile.TiffFile(tiff(bad(name), BYTES), mode="r+b") as file:
            for tag, value in tags.items():
                file.pages[0].tags[tag].overwrite(value)
    with tifffile.TiffFile("good/u1.tif") as file:
        first = file.pages[0]
        link = first.offset + 2 + 12 * len(first.tags)
        spoil("loop.tif", "u1.tif", overwrite(link, struct.pack("<I", first.offset)))


def folder(path: Path, slices: Any, name: str, mode: str = "", first: int = 8) -> Path:
    path.mkdir(exist_ok=True)
    for number, one in enumerate(slices, first):
        picture = one if isinstance(one, Image.Image) else Image.fromarray(one)
        (picture.convert(mode) if mode else picture).save(path / name.format(number))
    return path


def painted(numbers: Any, palette: Any) -> Image.Image:
    picture = Image.fromarray(numbers, "P")
    picture.putpalette(palette.tobytes())
    return picture


def folders() -> None:
    palette = RANDOM.integers(0, 256, 768, "u1")
    for ending in "png", "bmp", "tif":
        name = "scan2_slice{}." + ending
        folder(good(f"bytes-{ending}", BYTES), BYTES, name)
        folder(good(f"bits-{ending}", BITS), BITS, name)
        folder(good(f"palette-{ending}", BYTES), [painted(one, palette) for one in BYTES], name)
    for mode in "RGB", "RGBA", "LA":
        folder(good(f"{mode}-png", BYTES), BYTES, "{}.png", mode)
    folder(good("RGB-bmp", BYTES), BYTES, "{}.bmp", "RGB")
    folder(good("shorts-png", SHORTS), SHORTS, "Z{:04}.PNG")
    floats = values("f4")
    folder(good("floats-tif", floats), floats, "z {}.tiff")
    untidy = folder(good("untidy", BYTES), BYTES[:3], "s{}.png")
    folder(untidy, BYTES[3:], "s{}.png", first=12)
    folder(untidy, [BITS[0, 3:]], "preview.png")
    for name in "._s9.png", ".DS_Store", "Thumbs.db", "s11.log":
        (untidy / name).write_text("no picture")

    folder(bad("sizes"), [BYTES[0], BYTES[1], BYTES[2, :, 1:]], "s{}.png")
    folder(bad("types"), [BYTES[0], SHORTS[1]], "s{}.tif")
    folder(bad("colour"), [np.full((2, 2, 3), (1, 1, 2), "u1")] * 2, "s{}.png")
    folder(bad("transparent"), [np.zeros((2, 2, 4), "u1")] * 2, "s{}.png")
    folder(bad("palettes"), [painted(BYTES[0], p) for p in (palette, ~palette)], "s{}.png")
    folder(folder(bad("series"), BYTES, "a{}.png"), BYTES, "b{}.png")
    folder(folder(bad("twice"), BYTES, "s{}.png"), BYTES[:1], "s{}.bmp")
    folder(bad("jpegs"), BYTES, "s{}.jpg")
    folder(bad("lone"), BYTES[:1], "s{}.png")
    tiff(folder(bad("stacks"), BYTES, "s{}.tif") / "s9.tif", BYTES)
    for ending in "png", "bmp":
        cut = folder(bad(f"cut-{ending}"), BYTES, "s{}." + ending) / f"s11.{ending}"
        cut.write_bytes(cut.read_bytes()[:-200])
    hollow = folder(bad("hollow"), BYTES, "s{}.png") / "s8.png"
    hollow.write_bytes(overwrite(16, struct.pack(">II", 9000, 9000))(hollow.read_bytes()))


def nifti(path: Path, array: Any, kind: Any = nibabel.Nifti1Image, order: str = "<") -> None:
    header = kind.header_class(endianness=order)
    header.set_data_dtype(array.dtype)
    nibabel.save(kind(array.T, np.diag([*VOXEL, 1]), header), path)


def nifti_files() -> None:
    for kind in TYPES:
        array = values(kind)
        for order, mark in ORDERS.items() if kind != "f2" else ():
            nifti(good(f"{kind}-{order}.nii", array, VOXEL), array, nibabel.Nifti1Image, mark)
            nifti(good(f"{kind}-{order}.nii.gz", array, VOXEL), array, nibabel.Nifti2Image, mark)
    nifti(good("pair.hdr", SHORTS, VOXEL), SHORTS, nibabel.Nifti1Pair)
    nifti(good("pair2.img.gz", SHORTS, VOXEL), SHORTS, nibabel.Nifti2Pair)
    nifti(good("analyze.img", BYTES, VOXEL), BYTES, nibabel.AnalyzeImage, ">")
    nifti(good("one-frame.nii", BYTES, VOXEL), BYTES[None])
    for name, array in ("scaled-bytes.nii", BYTES), ("scaled-shorts.nii", SHORTS):
        image = nibabel.Nifti1Image(array.T, np.eye(4))
        image.header.set_slope_inter(0.5, -1024)
        image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"scaled"))
        nibabel.save(image, good(name, array * 0.5 - 1024))
    sound = Path("good/u1-little.nii").read_bytes()
    good("no-depth.nii", np.asarray(nibabel.load("good/u1-little.nii").dataobj).T).write_bytes(
        overwrite(88, bytes(4))(sound))

    nifti(bad("flat.nii"), BYTES[0])
    nifti(bad("four.nii"), np.stack([BYTES, BYTES]))
    nifti(bad("colour.nii"), np.zeros((2, 2, 2), [("R", "u1"), ("G", "u1"), ("B", "u1")]))
    nifti(bad("complex.nii"), BYTES.astype("c8"))
    spoil("cut.nii", "u2-big.nii", lambda data: data[:-1])
    spoil("cut-header.nii", "u2-big.nii", lambda data: data[:200])
    spoil("cut.nii.gz", "u2-big.nii.gz", lambda data: data[:-200])
    spoil("flipped.nii.gz", "u2-big.nii.gz", lambda data: data[:-8] + bytes(8))
    spoil("huge.nii", "u1-little.nii", overwrite(42, struct.pack("<3h", 1025, 1024, 1024)))
    hollow = overwrite(42, struct.pack("<3h", 1024, 1024, 1024))(sound)
    bad("hollow.nii.gz").write_bytes(gzip.compress(hollow))
    spoil("lone.hdr", "pair.hdr", bytes)
    spoil("orphan.img", "pair.img", bytes)


def typed(path: Path, data: bytes, file: str = "LOCAL", **keys: object) -> None:
    """A header for SHORTS, as people write one for their raw voxels."""
    keys = {"NDims": 3, "DimSize": "37 19 5", "ElementType": "MET_USHORT"} | keys
    lines = [f"{key} = {value}\r\n" for key, value in keys.items()]
    path.write_bytes(("".join(lines) + f"ElementDataFile = {file}\r\n").encode("utf-8-sig") + data)


def metaimage_files() -> None:
    for kind in "u1 i1 u2 i2 u4 i4 f4 f8".split():
        array = values(kind)
        image = vtkImageData()
        image.SetDimensions(array.shape[::-1])
        image.SetSpacing(VOXEL)
        image.GetPointData().SetScalars(numpy_to_vtk(array.ravel()))
        for name in "plain.mhd", "packed.mhd", "packed.mha":
            writer = vtkMetaImageWriter()
            writer.SetInputData(image)
            writer.SetFileName(str(good(f"{kind}-{name}", array, VOXEL)))
            writer.SetCompression("packed" in name)
            writer.Write()
    raw = SHORTS.tobytes()
    longs = values("i8")
    typed(good("longs.mha", longs), longs.tobytes(), ElementType="MET_LONG_LONG")
    typed(good("big.mha", SHORTS, VOXEL), SHORTS.byteswap().tobytes(), ElementByteOrderMSB=True,
          ElementSize="6.07e-2 .25 2")
    Path("good/größe 1.raw").write_bytes(b"a header" + raw)
    for skipped in 8, -1:
        typed(good(f"skip{skipped}.mhd", SHORTS), b"", ".\\größe 1.raw", HeaderSize=skipped)
    for number, one in enumerate(SHORTS, 1):
        one.tofile(f"good/z{number:02}.raw")
    typed(good("series.mhd", SHORTS), b"", "z%02d.raw 1 5 1")
    typed(good("list.mhd", SHORTS), b"".join(b"z0%d.raw\n" % n for n in range(1, 6)), "LIST")
    text = Path("good/series.mhd").read_text("utf-8-sig")
    good("utf16.mhd", SHORTS).write_text(text, "utf-16")

    typed(bad("cut.mha"), raw[:-1])
    typed(bad("cut-packed.mha"), zlib.compress(raw)[:-200], CompressedData=True)
    typed(bad("narrow.mha"), raw, ElementType="MET_UCHAR")
    typed(bad("huge.mha"), raw, DimSize="99999999999 99999999999 2")
    typed(bad("flat.mha"), raw, NDims=2, DimSize="37 95")
    typed(bad("colour.mha"), raw, ElementNumberOfChannels=3)
    typed(bad("comma.mha"), raw, ElementSpacing="0,5 0,5 0,5")
    typed(bad("text.mha"), b"1 2 3", BinaryData=False)
    typed(bad("lone.mhd"), b"", "absent.raw")
    typed(bad("few.mhd"), b"", "z%02d.raw 1 4 1")


def other_files() -> None:
    bad("nothing.tif").touch()
    bad("voxels.raw").write_bytes(SHORTS.tobytes())
    bad("scan.dcm").write_bytes(bytes(128) + b"DICM")
    bad("pointer.npz").write_text("version https://git-lfs.github.com/spec/v1\n")
    bad("stack.tif.gz").write_bytes(gzip.compress(Path("good/u1.tif").read_bytes()))
    Image.fromarray(BYTES[0]).save(bad("slice.png"))


if __name__ == "__main__":
    for part in "good", "expected", "bad":
        Path(part).mkdir()
    for write in numpy_files, tiff_files, folders, nifti_files, metaimage_files, other_files:
        write()
