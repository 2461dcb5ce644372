document.currentScript.data=[
{"href":"Lib.A.html","title":"Lib.A","library":"Lib.A","names":[["one","definition","Definition one := 1.",""]],"passages":[["one-1","One",1]]}
,{"href":"Lib.Gone.html","title":"Lib.Gone","library":"Lib.Gone","names":[["gone","definition","Definition gone := 0.",""]],"passages":[]}
]
