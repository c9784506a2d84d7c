// Ways to put a shape in the level, and to ask what is there already.

// Visible and lit, but not solid.
fn ornament(shape) {
    if !shape.is_empty() { entity("func_detail_illusionary", shape); }
}

// A clip brush: solid to bodies, but invisible.
fn clip(shape) { build(shape.paint("clip")); }

// Detail with smooth (Phong) shading.
fn smooth(shape) { detail(shape, #{ _phong: 1, _phong_angle: 50 }); }

// Rooms leave their trim, lamps and girders out of this box.
fn keep_clear(from, to) { mark("clear", box(from, to)); }

private fn is_clear(shape) { marked("clear", shape).is_empty() }

// Whether a light at this point would be in the open.
private fn is_open(at) {
    let speck = post(8, -4, 4).move(at);
    marked("detail", speck).is_empty() && (speck - marked("air", speck)).is_empty()
}
