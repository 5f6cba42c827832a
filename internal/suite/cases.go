package suite

var cases = []Case{
	{Name: "demo", Description: "the demo scene", scene: "demo"},
	{Name: "gouraud", Description: "lighting at the vertices", scene: "demo", keys: "shading=gouraud shadows=off"},
	{Name: "unlit", Description: "colour without light", scene: "demo", keys: "shading=unlit"},
}
