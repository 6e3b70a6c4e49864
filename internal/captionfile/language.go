package captionfile

import (
	"cmp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/language"
)

// sampleSize is plenty to tell a language or an encoding by.
const sampleSize = 32 << 10

// sample is the beginning of a text.
type sample struct{ strings.Builder }

func (s *sample) add(lines ...line) {
	for _, l := range lines {
		if room := sampleSize - s.Len(); room > 0 {
			s.WriteString(l.text[:min(len(l.text), room)])
			s.WriteByte('\n')
		}
	}
}

type script struct {
	code     string // ISO 15924
	letters  *unicode.RangeTable
	language string // the biggest that is written in it
	weight   int    // of a letter, so that English terms do not outvote Chinese
	shared   bool   // by languages that are not told apart here
}

const (
	latin = "Latn"
	han   = "Hani"
)

var scripts = [...]script{
	{latin, unicode.Latin, "", 1, false},
	{han, unicode.Han, "zh", 5, false},
	{han, unicode.Hiragana, "ja", 5, false},
	{han, unicode.Katakana, "ja", 5, false},
	{"Kore", unicode.Hangul, "ko", 5, false},
	{"Cyrl", unicode.Cyrillic, "ru", 2, true},
	{"Arab", unicode.Arabic, "ar", 2, true},
	{"Deva", unicode.Devanagari, "hi", 2, true},
	{"Thai", unicode.Thai, "th", 2, false},
	{"Grek", unicode.Greek, "el", 2, false},
	{"Hebr", unicode.Hebrew, "he", 2, true},
	{"Beng", unicode.Bengali, "bn", 2, true},
	{"Taml", unicode.Tamil, "ta", 2, false},
	{"Telu", unicode.Telugu, "te", 2, false},
	{"Geor", unicode.Georgian, "ka", 2, false},
	{"Armn", unicode.Armenian, "hy", 2, false},
	{"Khmr", unicode.Khmer, "km", 2, false},
	{"Laoo", unicode.Lao, "lo", 2, false},
	{"Mymr", unicode.Myanmar, "my", 2, false},
}

func scriptOf(r rune) (script, bool) {
	if unicode.IsLetter(r) {
		for _, s := range scripts {
			if unicode.Is(s.letters, r) {
				return s, true
			}
		}
	}
	return script{}, false
}

// identity is what a text's letters and words say about its language.
type identity struct {
	language string
	script   string
	open     bool // another language of the script is possible
}

func identify(text string) identity {
	weights := map[string]int{}
	var main script
	kana := 0
	for _, r := range text {
		s, ok := scriptOf(r)
		if !ok {
			continue
		}
		weights[s.code] += s.weight
		if weights[s.code] > weights[main.code] {
			main = s
		}
		if s.language == "ja" {
			kana += s.weight
		}
	}
	found := identity{main.language, main.code, main.shared}
	switch main.code {
	case latin:
		found.language = guessByWords(text)
		found.open = found.language == ""
	case han:
		found.language = "zh"
		if kana*10 > weights[han] {
			found.language = "ja"
		}
	case "Cyrl", "Arab":
		found.language = cmp.Or(guessByLetters(text), found.language)
	}
	return found
}

// is reports whether the text was found to be in the wanted language.
func (id identity) is(wanted string) bool {
	return id.language != "" && id.language == baseLanguage(wanted)
}

// mayBe reports whether the wanted language fills in what the text leaves open.
func (id identity) mayBe(wanted string) bool {
	tag, err := language.Parse(wanted)
	if err != nil || !id.open {
		return false
	}
	written, _ := tag.Script()
	return written.String() == id.script
}

func (id identity) name(wanted string) string {
	if !id.is(wanted) && id.mayBe(wanted) {
		return language.Make(wanted).String()
	}
	return id.language
}

// baseLanguage gives "zh" for "zh-TW", "ZH_cn", "zho" and "yue".
func baseLanguage(tag string) string {
	base, _, _ := language.Make(tag).Raw()
	if name := base.String(); name != "yue" && name != "cmn" {
		return name
	}
	return "zh"
}

// guessByLetters knows the letters that set a language apart from Russian or Arabic.
func guessByLetters(text string) string {
	for _, own := range [...]struct{ language, letters string }{
		{"uk", "іїєґ"}, {"sr", "јђћљњ"}, {"ur", "ےںٹڈ"}, {"fa", "پچژگکی"},
	} {
		count := 0
		for _, letter := range own.letters {
			count += strings.Count(text, string(letter))
		}
		if count*200 > len(text) {
			return own.language
		}
	}
	return ""
}

// languagesOfWord has the smaller languages so that they are not taken for big ones.
var languagesOfWord = sync.OnceValue(func() map[string][]string {
	index := map[string][]string{}
	for name, words := range map[string]string{
		"en": "the and of to is that it you this we in for with are was have what not they be i a on so do my can how will he she",
		"es": "el la los las de que y en es un una por con no para se lo del como pero está muy qué yo a me su al esto hay",
		"fr": "le la les de des et est un une que je vous nous pas ce il dans pour qui sur en du au avec à a on ne tu mais",
		"de": "der die das und ist ich nicht sie wir ein eine zu es mit den auf für du was in auch wie von dem so sind",
		"pt": "o a os as de que e é não um uma do da em para com você eu se no na isso mas por está muito ao",
		"it": "il la le di che e è non un una per in con sono questo del della ma si io mi come a lo gli ho anche",
		"nl": "de het een en van ik je is dat niet we in op te met voor zijn wat maar die ook er",
		"pl": "nie się to i w na że jest z do co jak ale tak o mnie jestem czy tego już",
		"cs": "je to se na že a v jsem ne co ale tak jak jsi není už jsme který když by do",
		"hr": "je da se ne i u to sam na što su za ti li mi ali kako od ću će",
		"hu": "a az és hogy nem egy van is ez meg de csak már én mit vagy volt",
		"ro": "și şi să nu de la în este că cu pe o un ce mai pentru sunt din a",
		"tr": "bir ve bu için ne çok değil ben sen de da mi mı ama var gibi daha şey evet",
		"sv": "och att det är jag inte en som på du vi har för med den i till av",
		"id": "yang dan ini itu tidak di saya kita untuk dengan ada akan dari aku ke",
		"vi": "và là của không có tôi một này được những bạn cho chúng",
	} {
		for word := range strings.FieldsSeq(words) {
			index[word] = append(index[word], name)
		}
	}
	return index
})

// commonWords counts a text's words, and for each language those that are among its commonest.
func commonWords(text string) (hits map[string]int, words int) {
	hits = map[string]int{}
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
		words++
		for _, name := range languagesOfWord()[word] {
			hits[name]++
		}
	}
	return hits, words
}

func guessByWords(text string) string {
	hits, words := commonWords(text)
	var best string
	var most, second int
	for name, count := range hits {
		if count > most {
			best, most, second = name, count, most
		} else {
			second = max(second, count)
		}
	}
	if most < 2 || most*7 < words || most*5 < second*6 {
		return ""
	}
	return best
}
