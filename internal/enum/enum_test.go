package enum

import "testing"

type fruit uint8

func TestTable(t *testing.T) {
	table := New[fruit]("fruit", "apple", "pear")
	table.Names()[0] = "changed"
	var f fruit
	if err := table.Parse(&f, []byte("pear")); err != nil || f != 1 || table.Check(f) != nil {
		t.Errorf("pear parsed as %d, %v", f, err)
	}
	if err := table.Parse(&f, []byte("Plum")); err == nil || err.Error() != `unknown fruit "Plum": use apple, pear` || f != 1 {
		t.Errorf("an unknown name gave %d, %v", f, err)
	}
	if table.Name(0) != "apple" || table.Name(2) != "fruit(2)" || table.Check(2) == nil {
		t.Errorf("0 is %s and 2 is %s, %v", table.Name(0), table.Name(2), table.Check(2))
	}
}

func TestCaseAndUnderscoresDoNotMatter(t *testing.T) {
	var f fruit
	if err := New[fruit]("fruit", "apple", "blood-orange").Parse(&f, []byte("Blood_Orange")); err != nil || f != 1 {
		t.Errorf("parsed as %d, %v", f, err)
	}
}
