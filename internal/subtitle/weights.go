package subtitle

// These weights were fitted to the cuts of human captioners by maximum likelihood, with and without
// the punctuation, and checked on files left out of the fit. `make eval` measures a change.

// loadCosts is the cost of a cue at every loadStep letters.
var loadCosts = [...]float64{5.1, 4.5, 3.8, 2.6, 1.5, 0.8, 0.5, 0.1, 0, 2.4, 3.8, 3.9, 3.3, 2.5}

const loadStep = 7

var atMark = markWeights{stop: -6.8, colon: -4, comma: -2.1, opening: 1.4, listed: 0.1, clause: -0.5}

var punctuated = weights{
	before: [classes]float64{
		content: 2.5, article: 1.5, possessive: 1.9, demonstrative: 0.9, quantifier: 0.7, number: 1.5, of: 1.5,
		to: 0.7, preposition: 0.2, particle: 1.6, and: -0.3, or: -0.1, connective: -0.6, subordinator: -0.6,
		that: 0.5, relative: -0.9, question: -0.4, subject: 0.6, youOrIt: 1.8, contraction: 0, object: 2.9,
		be: 0.8, auxiliary: 1, negation: 1, adverb: 0.9, closingAdverb: 1.3, interjection: -2, verb: 2.1,
		adjective: 2.9, gerund: 1.8, participle: 1.7, plural: 2.2,
	},
	after: [classes]float64{
		content: -1.2, article: 2, possessive: -0.6, demonstrative: -0.7, quantifier: 0.3, number: -1.1, of: 1,
		to: 0.8, preposition: 1.2, particle: -0.7, and: 2.6, or: 0.9, connective: 0, subordinator: -0.1,
		that: -0.2, relative: 0.7, question: 0.2, subject: 1, youOrIt: -0.2, contraction: 1.3, object: -1.6,
		be: 0.1, auxiliary: 0.8, negation: -0.2, adverb: -0.7, closingAdverb: -0.5, interjection: -1.1, verb: 0.1,
		adjective: -0.7, gerund: -0.9, participle: -0.4, plural: -1.6,
	},
	compound: 0.2, name: 1.7, linkedClause: -0.5, afterLink: 1.5, subjectVerb: -0.7, stranded: 0.8, nearMark: 1.4,
}

var unpunctuated = weights{
	before: [classes]float64{
		content: 2.1, article: 0.7, possessive: 1.5, demonstrative: -0.3, quantifier: 0.1, number: 0.4, of: 1.8,
		to: 0.7, preposition: 0.1, particle: 1.8, and: -0.5, or: 0.3, connective: -2.1, subordinator: -0.9,
		that: 1, relative: -1, question: -0.7, subject: -0.5, youOrIt: 0.9, contraction: -0.7, object: 3,
		be: 1.4, auxiliary: 1.5, negation: 0.7, adverb: 0.6, closingAdverb: -0.3, interjection: -2.4, verb: 1.4,
		adjective: 2.3, gerund: 1, participle: 1.7, plural: 2,
	},
	after: [classes]float64{
		content: -2.1, article: 1.8, possessive: -0.3, demonstrative: -1.1, quantifier: -0.3, number: -1.8, of: 1.2,
		to: 0.7, preposition: 0.8, particle: -1.1, and: 2.7, or: 1, connective: -0.1, subordinator: -0.5,
		that: -0.6, relative: 0.8, question: 0, subject: 0.7, youOrIt: -1.2, contraction: 1.6, object: -1.9,
		be: -0.1, auxiliary: 1, negation: -1.3, adverb: -1.1, closingAdverb: -1.8, interjection: -1, verb: -0.6,
		adjective: -1.5, gerund: -1.6, participle: -1.2, plural: -2.2,
	},
	compound: 0, name: 1.4, linkedClause: -0.6, afterLink: 1.4, subjectVerb: -1.5, stranded: 0.9, nearMark: 1.2,
}
