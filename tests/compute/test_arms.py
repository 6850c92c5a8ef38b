import numpy as np
import shapely

from reservoir_gis.compute.shore.arms import thalwegs
from reservoir_gis.compute.shore.mesh import Mesh


def test_the_thalweg_follows_a_meander_across_a_shallow_plain():
    mesh = Mesh(shapely.MultiPolygon([shapely.box(0, -300, 3000, 300)]))
    x = np.arange(0, 3001, 10)
    channel = shapely.LineString(np.column_stack([x, 200 * np.sin(x / 150)]))
    z = mesh.xy[:, 0] / 200 - 2 * np.exp(-((shapely.distance(channel, shapely.points(mesh.xy)) / 30) ** 2))
    (path,) = thalwegs(mesh, z)
    assert np.percentile(shapely.distance(channel, shapely.points(mesh.xy[path])), 80) < 20
    assert mesh.xy[path[0], 0] < 100 and mesh.xy[path[-1], 0] > 2950


def test_each_arm_has_its_own_thalweg_and_a_bay_has_none():
    ways = [[(0, 0), (1000, 0), (3000, 500)], [(1000, 0), (2000, -1000)], [(500, 0), (500, 120)]]
    mesh = Mesh(shapely.MultiPolygon([shapely.MultiLineString(ways).buffer(100)]))
    heads = [mesh.xy[path[-1]] for path in thalwegs(mesh, np.hypot(*mesh.xy.T) / 100 - mesh.distance / 20)]
    np.testing.assert_allclose(heads, [(3000, 500), (2000, -1000)], atol=110)
