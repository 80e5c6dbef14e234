//! Each format is read back and compared with the mesh.

use serde_json::Value;
use texgraph_mesh::*;

use crate::support::*;

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n odd";
const JPEG: &[u8] = b"\xff\xd8\xff odd";

fn solids(terrain: &Terrain) -> impl Iterator<Item = Mesh<'_>> {
    every_orientation().into_iter().flat_map(|mut options| {
        options.floor = Some(Floor::Auto);
        let adaptive = adaptive_mesh(terrain.field(), &options, &detail(0.1, false));
        [grid_mesh(terrain.field(), &options).unwrap(), adaptive.unwrap()]
    })
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), WriteError>) -> Vec<u8> {
    let mut file = Vec::new();
    write(&mut file).unwrap();
    file
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap())
}

fn floats<const N: usize>(bytes: &[u8], at: usize) -> [f32; N] {
    std::array::from_fn(|index| f32::from_bits(word(bytes, at + 4 * index)))
}

#[test]
fn stl_reads_back() {
    for mesh in solids(&Terrain::seeded(9, 6, 5)) {
        let (file, faces) = (written(|file| write_stl(&mesh, file)), faces(&mesh));
        assert!(!file.starts_with(b"solid"));
        assert_eq!((word(&file, 80) as usize, file.len()), (faces.len(), 84 + 50 * faces.len()));
        for (record, face) in file[84..].chunks(50).zip(faces) {
            assert_close(floats(record, 0), unit(face_normal(face)));
            assert_eq!([12, 24, 36].map(|at| floats(record, at)), face);
        }
    }
}

#[test]
fn obj_reads_back_and_is_closed_without_welding() {
    for mesh in solids(&Terrain::seeded(9, 6, 5)) {
        let text = String::from_utf8(written(|file| write_obj(&mesh, "m", None, file))).unwrap();
        let rows = |keyword| -> Vec<Vec<f32>> {
            let lines = text.lines().filter_map(|line| line.strip_prefix(keyword));
            lines.map(|line| line.split([' ', '/']).map(|n| n.parse().unwrap()).collect()).collect()
        };
        let [positions, uvs, normals, faces] = ["v ", "vt ", "vn ", "f "].map(rows);
        let vertices: Vec<_> = mesh.vertices().collect();
        assert_eq!(faces.len() as u64, mesh.triangle_count());
        for (face, triangle) in faces.iter().zip(mesh.triangles()) {
            for (corner, vertex) in face.chunks(3).zip(triangle.map(|at| vertices[at as usize])) {
                assert_eq!(positions[corner[0] as usize - 1], vertex.position);
                assert_eq!(uvs[corner[1] as usize - 1], [vertex.uv[0], 1.0 - vertex.uv[1]]);
                assert_eq!(normals[corner[2] as usize - 1], vertex.normal);
            }
        }
        assert_closed(
            &faces.iter().map(|f| [f[0], f[3], f[6]].map(f32::to_bits)).collect::<Vec<_>>(),
        );
    }
}

struct Glb {
    json: Value,
    buffer: Vec<u8>,
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

impl Glb {
    fn of(mesh: &Mesh, name: &str, maps: &GlbMaps) -> Self {
        let file = written(|file| write_glb(mesh, name, maps, file));
        assert_eq!((&file[..4], word(&file, 8) as usize), (&b"glTF"[..], file.len()));
        let (json, rest) = file[20..].split_at(word(&file, 12) as usize);
        assert_eq!(
            (word(rest, 0) as usize, json.len() % 4, rest.len() % 4),
            (rest.len() - 8, 0, 0)
        );
        Self { json: serde_json::from_slice(json).unwrap(), buffer: rest[8..].to_vec() }
    }

    fn view(&self, user: &Value) -> &[u8] {
        let view = &self.json["bufferViews"][number(&user["bufferView"])];
        &self.buffer[number(&view["byteOffset"])..][..number(&view["byteLength"])]
    }

    fn attribute<const N: usize>(&self, name: &str) -> Vec<[f32; N]> {
        let index = number(&self.json["meshes"][0]["primitives"][0]["attributes"][name]);
        let accessor = &self.json["accessors"][index];
        let stride = number(&self.json["bufferViews"][0]["byteStride"]);
        let offset = number(&accessor["byteOffset"]);
        self.view(accessor).chunks(stride).map(|vertex| floats(vertex, offset)).collect()
    }

    fn indices(&self) -> Vec<u32> {
        let index = number(&self.json["meshes"][0]["primitives"][0]["indices"]);
        let accessor = &self.json["accessors"][index];
        let size = if accessor["componentType"] == 5123 { 2 } else { 4 };
        let decode = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte));
        self.view(accessor).chunks(size).map(decode).collect()
    }

    fn image(&self, map: &Value) -> &[u8] {
        let source = number(&self.json["textures"][number(&map["index"])]["source"]);
        self.view(&self.json["images"][source])
    }
}

#[test]
fn glb_reads_back_with_either_index_size() {
    let (small, large) = (Terrain::seeded(9, 6, 5), Terrain::seeded(257, 256, 0));
    for mesh in solids(&small).chain(grid_mesh(large.field(), &MeshOptions::default())) {
        let glb = Glb::of(&mesh, "m", &GlbMaps::default());
        assert!(mesh.vertices().map(|vertex| vertex.position).eq(glb.attribute("POSITION")));
        assert!(mesh.vertices().map(|vertex| vertex.normal).eq(glb.attribute("NORMAL")));
        assert!(mesh.vertices().map(|vertex| vertex.uv).eq(glb.attribute("TEXCOORD_0")));
        assert!(mesh.triangles().flatten().eq(glb.indices()));
    }
}

#[test]
fn glb_embeds_each_image_once() {
    let terrain = Terrain::seeded(4, 4, 0);
    let mesh = grid_mesh(terrain.field().wrapping(true, false), &MeshOptions::default()).unwrap();
    let mut maps = GlbMaps::default();
    (maps.base_color, maps.emission) = (Some(PNG), Some(PNG));
    (maps.metallic_roughness, maps.occlusion) = (Some(JPEG), Some(JPEG));
    let glb = Glb::of(&mesh, "m", &maps);
    let material = &glb.json["materials"][0];
    assert_eq!(glb.image(&material["pbrMetallicRoughness"]["baseColorTexture"]), PNG);
    assert_eq!(glb.image(&material["pbrMetallicRoughness"]["metallicRoughnessTexture"]), JPEG);
    assert_eq!(glb.image(&material["occlusionTexture"]), JPEG);
    assert_eq!(glb.image(&material["emissiveTexture"]), PNG);
    assert_eq!(glb.json["images"].as_array().unwrap().len(), 2);
    let (sampler, repeat, clamp) = (&glb.json["samplers"][0], 10497, 33071);
    assert_eq!([number(&sampler["wrapS"]), number(&sampler["wrapT"])], [repeat, clamp]);
}

#[test]
fn tangents_point_right_and_bitangents_to_the_top_of_the_texture() {
    let ramp = Terrain::from_fn(3, 3, |x, _| x as f32 * 0.1);
    let mut maps = GlbMaps::default();
    maps.normal = Some(PNG);
    for mesh in solids(&ramp).step_by(2) {
        let vertices: Vec<_> = mesh.vertices().collect();
        let tangents = Glb::of(&mesh, "m", &maps).attribute::<4>("TANGENT");
        let towards =
            |to: usize| unit(minus(widen(vertices[to].position), widen(vertices[4].position)));
        let [x, y, z, sign] = tangents[4];
        assert_close([x, y, z], towards(5));
        let bitangent = cross(widen(vertices[4].normal), widen([x, y, z]));
        assert_close(bitangent.map(|part| part as f32 * sign), towards(1));
        for (vertex, [x, y, z, _]) in vertices.iter().zip(tangents) {
            assert_close([x, y, z], unit(widen([x, y, z])));
            assert!(dot(widen(vertex.normal), widen([x, y, z])).abs() < 1e-6);
        }
    }
}

#[test]
fn names_stay_text() {
    let terrain = Terrain::seeded(2, 2, 0);
    let mesh = grid_mesh(terrain.field(), &MeshOptions::default()).unwrap();
    let name = "é\"#\nv 1\\";
    assert_eq!(Glb::of(&mesh, name, &GlbMaps::default()).json["nodes"][0]["name"], name);

    let obj = written(|file| write_obj(&mesh, name, Some("my hill.mtl"), file));
    assert!(obj.starts_with("mtllib my hill.mtl\no é\"__v_1_\nusemtl é\"__v_1_\nv ".as_bytes()));

    let mut maps = MtlMaps::default();
    maps.base_color = Some("-o.png");
    let mtl = String::from_utf8(written(|file| write_mtl(name, &maps, file))).unwrap();
    assert!(mtl.starts_with("newmtl é\"__v_1_\n") && mtl.ends_with("\nmap_Kd ./-o.png\n"));
}
